#include "routes/anisotropy/isotropic_moments.hpp"

#include <algorithm>

namespace lcse {
namespace {

/// A new vertex of the path has spin 1/2.
SpinGraph with_path(SpinGraph closed, int i, int j, int length) {
  closed.spins[closed.graph.vertices] = 1;
  length == 1 ? closed.graph.join(i, j) : closed.graph.add_path(i, j, length);
  return closed;
}

}  // namespace

// Unlike spins take the denominators of any spin above 1/2.
IsotropicMoments::IsotropicMoments(Runner& runner, const Interactions& interactions)
    : interactions_(interactions), scale_(Spin{interactions.only_halves() ? 1 : 2}), moments_(runner, scale_) {}

SpinGraph IsotropicMoments::with_spins(const ColouredGraph& coloured) const {
  SpinGraph graph{coloured.graph, {}};
  for (int vertex = 0; vertex < coloured.graph.vertices; ++vertex) {
    graph.spins[vertex] = interactions_.types[coloured.types[vertex]].spin.twice;
  }
  return graph;
}

void IsotropicMoments::require(const ColouredList& graphs, const std::vector<std::size_t>& wanted, bool with_legs) {
  const auto list = [&](std::size_t item, const SpinGraphVisitor& visit) {
    if (!std::ranges::binary_search(wanted, item)) return;
    const SpinGraph graph = with_spins(graphs.graph(item));
    visit(graph);
    for (int i = 1; with_legs && i < graph.graph.vertices; ++i) {
      for (int j = 0; j < i; ++j) {
        for (const int length : {1, 2}) visit(with_path(graph, i, j, length));
      }
    }
  };
  moments_.require({graphs.name, graphs.order, graphs.items, list});
}

Integer IsotropicMoments::moment_of(const SpinGraph& graph, int order) const {
  const std::vector<Integer> values = moments_(graph);
  return values.empty() ? Integer() : values.front() * scale_.ratio(order, graph.graph.order());
}

GraphMoments IsotropicMoments::operator()(const ColouredGraph& coloured, bool with_legs) const {
  const SpinGraph graph = with_spins(coloured);
  const int order = graph.graph.order();
  const Integer moment = moment_of(graph, order);
  GraphMoments result;
  result.moment = {{0, 0, 0, (moment * interactions_.denominators[order]).divided_exactly(scale_.denominator(order))}};
  if (!with_legs) return result;

  const Integer divisor = scale_.denominator(order + 2) * 3;
  const auto add_response = [&](int i, int j, const Integer& of_all_axes) {
    const Integer value = (of_all_axes * interactions_.denominators[order + 1]).divided_exactly(divisor);
    result.response.push_back({0, static_cast<std::uint16_t>(3 * i), static_cast<std::uint16_t>(3 * j), value});
  };
  PerVertex<Integer> diagonal;
  for (int i = 0; i < graph.graph.vertices; ++i) {
    diagonal[i] = moment * scale_.ratio(order + 2, order) * casimir_of(graph.spins[i], scale_);
    for (int j = 0; j < i; ++j) {
      const Integer response = moment_of(with_path(graph, i, j, 2), order + 2);
      add_response(i, j, response);
      add_response(j, i, response);
      Integer difference = moment_of(with_path(graph, i, j, 1), order + 2);
      difference.add_product(response, -1);
      for (const int vertex : {i, j}) diagonal[vertex] += difference;
    }
  }
  for (int i = 0; i < graph.graph.vertices; ++i) add_response(i, i, diagonal[i]);
  return result;
}

}  // namespace lcse
