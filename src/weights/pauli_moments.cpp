#include "weights/pauli_moments.hpp"

#include <algorithm>

#include "graphs/topology.hpp"
#include "weights/axes.hpp"
#include "weights/ordering_sums.hpp"

namespace lcse {
namespace {

void add_graph(const Multigraph& unordered, std::size_t index, OrderingSums& accumulator) {
  const ClosingOrder ordered(unordered);
  const Multigraph& graph = ordered.graph;
  PerVertex<OperatorSet> at_vertex{};
  int size = 0;
  for (const Edge edge : graph) {
    at_vertex[edge.from] |= below(edge.count) << size;
    at_vertex[edge.to] |= below(edge.count) << size;
    size += edge.count;
  }
  // Operators anticommute if they share just one vertex and differ in axis.
  Anticommutation touching{};
  int op = 0;
  int held = 0;  // a single edge if there is one, since holding one of two twins saves less
  for (const Edge edge : graph) {
    if (edge.count == 1) held = op;
    for (int copy = 0; copy < edge.count; ++copy) touching[op++] = at_vertex[edge.from] ^ at_vertex[edge.to];
  }
  // Sorted by axis, the operators at a vertex multiply to i if its degree is odd, and otherwise to 1.
  const bool negative = std::ranges::count_if(at_vertex, is_odd) % 4 != 0;

  for_each_assignment(ordered, [&](const AxisSets& axes, std::int64_t ways) {
    Anticommutation rows;
    OperatorSet unsorted = 0;
    OperatorSet higher_axes = below(size);
    for (const OperatorSet axis : axes) {
      higher_axes &= ~axis;
      for (const int member : Members(axis)) {
        rows[member] = touching[member] & ~axis;
        unsorted ^= touching[member] & higher_axes & below(member);
      }
    }
    accumulator.add(index, rows, size, held, negative != is_odd(unsorted) ? -ways : ways);
  });
}

}  // namespace

std::vector<Int128> pauli_moments(std::span<const Multigraph> graphs) {
  OrderingSums accumulator(graphs.size());
  for (std::size_t index = 0; index < graphs.size(); ++index) add_graph(graphs[index], index, accumulator);
  return accumulator.finish();
}

std::vector<Int128> cyclic_orderings(std::span<const PauliOperators> sets) {
  OrderingSums accumulator(sets.size(), sets.size() > 1);  // one set would leave all other lanes idle
  for (std::size_t index = 0; index < sets.size(); ++index) {
    accumulator.add(index, sets[index].rows, sets[index].size, 0, 1);
  }
  return accumulator.finish();
}

}  // namespace lcse
