// The ways to split the edges of a multigraph into a part and the rest: the sum in subcluster subtraction.
#pragma once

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
  int rest_leaves;        ///< how many vertices of degree 1 the rest may have; the part has none
  bool part_holds_first;  ///< whether one chosen copy of the first edge is always in the part
};

/// Calls visit(part, its order, number of ways to choose it) for each split in which neither side is empty.
template <class Visitor>
class Splits {
 public:
  Splits(const ClosingOrder& ordered, SplitRules rules, Visitor visit)
      : ordered_(ordered), order_(ordered.graph.order()), degrees_(ordered.graph.degrees()), visit_(visit) {
    choose(0, rules.part_holds_first ? 1 : 0, 0, 0, 1, rules.rest_leaves);
  }

 private:
  void choose(int index, int fixed, Multiplicities part, int order, int ways, int leaves) {
    if (index == ordered_.graph.size) {
      if (order > 0 && order < order_) visit_(part, order, ways);
      return;
    }
    const Edge edge = ordered_.graph.edges[index];
    const int from_before = taken_[edge.from];
    const int to_before = taken_[edge.to];
    for (int count = fixed; count <= edge.count; ++count) {
      taken_[edge.from] = from_before + count;
      taken_[edge.to] = to_before + count;
      int leaves_left = leaves;
      for (const int vertex : Members(ordered_.closes[index])) {
        leaves_left -= (taken_[vertex] == 1 ? max_vertices : 0) + (degrees_[vertex] - taken_[vertex] == 1 ? 1 : 0);
      }
      if (leaves_left < 0) continue;
      choose(index + 1, 0, part + count * one_edge(index), order + count,
             ways * binomials[edge.count - fixed][count - fixed], leaves_left);
    }
    taken_[edge.from] = from_before;
    taken_[edge.to] = to_before;
  }

  const ClosingOrder& ordered_;
  int order_;
  PerVertex<std::uint8_t> degrees_;
  PerVertex<int> taken_{};
  Visitor visit_;
};

template <class Visitor>
void for_each_split(const ClosingOrder& ordered, SplitRules rules, Visitor visit) {
  const Splits<Visitor> splits(ordered, rules, visit);
}

}  // namespace lcse
