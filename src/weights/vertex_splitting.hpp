// Any spin from spin 1/2.
//
// The trace of spin-S operators at a vertex is a sum over the partitions of its edges. A partition into k blocks gives
// the spin-1/2 traces of the blocks times the product for j = 1..k of ((2S+1)^2 - j^2) / (2j + 1). Marked vertices
// carry spin S and the others spin 1/2, so splitting one marked vertex after another leads to spin-1/2 moments.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "graphs/topology.hpp"
#include "weights/scale.hpp"

namespace lcse {

/// Marks the vertices that can be split, those of degree 4 or more. Returns the number of the others.
int mark_splittable(Multigraph& graph);

/// Takes the split graph, its components, the number of blocks, and the number of partitions that give this result.
using SplitVisitor = std::function<void(const Multigraph&, const Blocks&, int, const Integer&)>;

/// Splits a vertex in every way that leaves no bridge. Its first block keeps its number, and the others come last.
void split_vertex(const Multigraph& graph, int vertex, const SplitVisitor& visit);

/// Splits the marked vertex of highest degree in every way that leaves no bridge, and calls
/// visit(components, number of blocks, number of partitions that give this result).
void for_each_splitting(const Multigraph& graph,
                        const std::function<void(std::vector<Multigraph>&, int, const Integer&)>& visit);

/// The sum over k of by_blocks[k] times the factor for k blocks, at a vertex with s.s = casimir.
Integer sum_splittings(const std::vector<Integer>& by_blocks, const Integer& casimir);
inline Integer sum_splittings(const std::vector<Integer>& by_blocks, const Scale& scale) {
  return sum_splittings(by_blocks, scale.casimir());
}

}  // namespace lcse
