// The total response of spin-1/2 graphs with few vertices, from their Hilbert space.
//
// With W the product of the edges' operators, averaged over their orderings, the sum of the response over all pairs of
// vertices is the trace of W (sum of s^z)^2. The Pauli kernel needs one closed graph for each pair, and those with few
// vertices have the most assignments of axes. Here the sectors with k = 0, 1, ... flipped spins are traced instead:
//
//     2^V total = sum over k of (V - 2k)^2 t_k,          2^V M = sum over k of t_k,          t_k = t_(V-k).
//
// The moment M is known, which spares the largest sector. On seven vertices, those of 7 and 21 states are left.
#pragma once

#include <span>
#include <vector>

#include "weights/moments.hpp"

namespace lcse {

/// Whether total_responses takes the multigraphs of this size, and is quicker than closing them. Its work goes by the
/// number of their skeletons.
bool is_quicker_in_sectors(int vertices, int order, std::size_t multigraphs, std::size_t skeletons);

/// For multigraphs of one order, in the labelling of one skeleton, whose moments have been required. They share most of
/// the work, so pass many at once. The totals are times the denominator of their order.
std::vector<Integer> total_responses(std::span<const Multigraph> graphs, const Moments& moments, const Scale& scale);

}  // namespace lcse
