// The ways to split the edges of a multigraph into a part and the rest: the sum in subcluster subtraction.
//
// Few splits have weight, since a side with a leaf (a vertex of degree 1) has a bridge. The splits of each half of the
// edges are listed first, without those that have a leaf too many already, and then all pairs are tried.
#pragma once

#include <vector>

#include "algebra/combinatorics.hpp"
#include "graphs/topology.hpp"

namespace lcse {

/// The multiplicities of a sub-multigraph, five bits for each edge of the whole.
using Multiplicities = UInt128;
static_assert(5 * max_edges <= 128);

constexpr Multiplicities one_edge(int index) { return Multiplicities{1} << (5 * index); }

inline Multiplicities multiplicities_of(const Multigraph& graph) {
  Multiplicities packed = 0;
  for (int index = graph.size; index-- > 0;) packed = packed << 5 | graph.edges[index].count;
  return packed;
}

inline Multigraph with_multiplicities(Multigraph graph, Multiplicities packed) {
  for (Edge& edge : graph) {
    edge.count = packed & 31;
    packed >>= 5;
  }
  return graph;
}

struct SplitRules {
  int rest_leaves;        ///< how many leaves the rest may have, 0 or 2; the part has none
  bool part_holds_first;  ///< whether one chosen copy of the first edge is always in the part
};

struct Split {
  Multiplicities part;
  int order;  ///< of the part
  int ways;   ///< to choose the part among parallel edges
};

/// The splits in which neither side is empty.
std::vector<Split> list_splits(const ClosingOrder& ordered, SplitRules rules);

/// Calls visit(part, its order, number of ways to choose it) for each of them.
template <class Visitor>
void for_each_split(const ClosingOrder& ordered, SplitRules rules, Visitor visit) {
  for (const Split& split : list_splits(ordered, rules)) visit(split.part, split.order, split.ways);
}

}  // namespace lcse
