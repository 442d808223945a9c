// Undoing the shift of the field, which sums all leaves that can be hung on a diagram.
//
// With b = beta h, z the partition function of a free spin, m = d ln z / db, and F the sum over the diagrams,
//
//     ln Z / N = ln z(b') - x m(b')^2 / 2 + F(b'),   where   b' = b + x m(b').
//
// Lagrange's inversion formula gives this at b, with D = d / db:
//
//     ln Z / N = ln z + F + sum over k >= 1 of x^k D^(k-1) [m^(k+1) / (k+1)! + m^k DF / k!]
//
// On the spin-1/2 chain x = -2 beta J and m = t / 2. Order 1 is x m^2 / 2 = -beta J t^2 / 4. At order 2, the doubled
// line gives F = (beta J)^2 (3 - 4 t^2 + t^4) / 32, and x^2 D m^3 / 6 adds (beta J)^2 (4 t^2 - 4 t^4) / 32.
#pragma once

#include <vector>

#include "routes/field/line_terms.hpp"

namespace lcse::field {

/// The terms of order n in ln Z / N, from those of orders 1 to n in F.
Polynomial with_mean_field(const std::vector<Polynomial>& by_order, const LineTerms& terms);

}  // namespace lcse::field
