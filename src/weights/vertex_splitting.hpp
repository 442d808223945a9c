// Any spin from spin 1/2.
//
// The trace of spin-S operators at a vertex is a sum over the partitions of its edges. A partition into k blocks gives
// the spin-1/2 traces of the blocks times
//
//     a_k = product for j = 1..k of ((2S+1)^2 - j^2) / (2j + 1).
//
// A block of one edge has no trace. So a vertex of degree 2 or 3 just gives a_1 = s.s / 3, and one of degree 4 gives
// a_1 times itself plus a_2 times the three ways to pair its edges. Marked vertices carry spin S and the others spin
// 1/2, so splitting one marked vertex after another leads to spin-1/2 moments.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "graphs/topology.hpp"
#include "weights/scale.hpp"

namespace lcse {

inline constexpr int least_splittable_degree = 4;

/// Marks the vertices that can be split. Returns the number of the others.
int mark_splittable(Multigraph& graph);

/// The one of these vertices to split first. That of the lowest degree leads to the fewest graphs.
int next_to_split(const Multigraph& graph, VertexSet vertices);

/// Takes the split graph, its components, the number of blocks, and the number of partitions that give this result.
using SplitVisitor = std::function<void(const Multigraph&, const Blocks&, int, const Integer&)>;

/// Splits a vertex in every way that leaves no bridge. Its first block keeps its number, and the others come last.
/// None of them is marked.
void split_vertex(const Multigraph& graph, int vertex, const SplitVisitor& visit, int most_blocks = max_edges);

/// The sum over k of a_k * by_blocks[k], at a vertex with s.s = casimir.
Integer sum_splittings(const std::vector<Integer>& by_blocks, const Integer& casimir);

}  // namespace lcse
