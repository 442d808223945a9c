// The total response of spin-1/2 graphs with few vertices, from their Hilbert space.
//
// With W the product of the edges' operators, averaged over their orderings, the sum T of the response over all pairs
// of vertices is the trace of W (sum of s^z)^2. The Pauli kernel needs one closed graph for each pair, and those with
// few vertices have the most assignments of axes. Here states are used instead, and very few of them.
//
// The trace is cyclic, so one edge e is held in front. Its operator is 1 - 2 (1 - P), and the 1 gives the graph m - e,
// which is known. 1 - P vanishes unless the two spins of e form a singlet. With d_t the trace of (1 - P) W(m - e) over
// one state from each multiplet of total spin t / 2,
//
//     (3 T - c M)(m) = (3 T - c M)(m - e) - 2^(1 - V) * sum over t of (t + 1) (t (t + 2) - c) d_t.
//
// The moments M are known too, so c is chosen to remove the t that costs most. Eight spins then need 13 vectors.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "weights/moments.hpp"

namespace lcse {

/// Whether total_responses takes the multigraphs of this size, and is quicker than closing them. Its work goes by the
/// number of their skeletons.
bool is_quicker_in_sectors(int vertices, int order, std::size_t multigraphs, std::size_t skeletons);

/// M and T, times the denominator of their order.
struct MomentAndTotal {
  Integer moment;
  Integer total;
};
/// Gives those of a graph without one copy of an edge.
using WithoutEdge = std::function<MomentAndTotal(const Multigraph& graph, int edge)>;

/// For multigraphs of one order, in the labelling of one skeleton, whose moments have been required. They share most of
/// the work, so pass many at once.
std::vector<MomentAndTotal> total_responses(std::span<const Multigraph> graphs, const WithoutEdge& without_edge,
                                            const Moments& moments, const Scale& scale);

}  // namespace lcse
