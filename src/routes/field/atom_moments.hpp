// Moments of diagrams of spins 1/2 in a field, by the kernel of the series in zero field.
//
// For a doubled exchange line, with dz = z - t: the square of xx + yy has the mean 2 - 2 t^2, that of dz dz has
// (1 - t^2)^2, and the mixed terms vanish. So the moment is 3 - 4 t^2 + t^4.
#pragma once

#include <span>
#include <vector>

#include "routes/field/diagram.hpp"
#include "routes/field/tanh_polynomial.hpp"

namespace lcse::field {

/// (n - 1)! times the mean of the n operators of each diagram, averaged over their orderings. All vertices are atoms,
/// and those with two ends measure s^z from its mean. Diagrams share the lanes of the kernel, so pass many at once.
std::vector<TanhPolynomial> atom_moments(std::span<const Diagram> diagrams);

}  // namespace lcse::field
