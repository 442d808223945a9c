// One order of ln Z and of the inverse susceptibility, for a skeleton taken as a finite cluster.
#pragma once

#include <vector>

#include "embed/lattice_sums.hpp"
#include "weights/scale.hpp"

namespace lcse {

/// The coefficients of x^n / n! for n >= 2, times the scale's denominator, in the layout of a graph's list of weights.
std::vector<Integer> cluster_terms(const Multigraph& skeleton, int order, const Channels& channels, const Scale& scale);

}  // namespace lcse
