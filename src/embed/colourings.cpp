#include "embed/colourings.hpp"

namespace lcse {
namespace {

/// The edges that the search walks from `to` to `from`. It goes from a parent to the new vertex, and from there along
/// the edges that close a cycle.
std::uint32_t walked_backwards(const Multigraph& skeleton, const SearchPlan& plan) {
  std::uint32_t edges = 0;
  for (const Level& level : std::span(plan.levels).subspan(1)) {
    if (skeleton.edges[level.edge].from == level.vertex) edges |= bit(level.edge);
    for (const Level::Check& check : level.checks) {
      if (check.distance == 1 && skeleton.edges[check.edge].to == level.vertex) edges |= bit(check.edge);
    }
  }
  return edges;
}

}  // namespace

std::vector<std::uint8_t> opposite_colours(const Adjacency& adjacency) {
  std::vector<std::uint8_t> opposite(adjacency.colours.size());
  for (std::size_t dart = 0; dart < adjacency.darts.size(); ++dart) {
    opposite[adjacency.darts[dart].colour] = adjacency.darts[adjacency.reverse[dart]].colour;
  }
  return opposite;
}

void for_each_colouring(const Embedder& embedder, const Multigraph& skeleton, Slice slice,
                        const std::function<void(const Colouring&, const Integer&)>& visit,
                        std::vector<std::uint32_t> like_edges) {
  const std::vector<int>& orbit_sizes = embedder.lattice().symmetry().orbit_sizes;
  if (skeleton.size == 0) {
    for (std::size_t orbit = slice.index; orbit < orbit_sizes.size(); orbit += slice.count) {
      visit({{}, {static_cast<std::uint16_t>(orbit)}}, orbit_sizes[orbit]);
    }
    return;
  }
  if (like_edges.empty()) {
    like_edges.resize(skeleton.size);
    for (int edge = 0; edge < skeleton.size; ++edge) like_edges[edge] = bit(edge);
  }
  const VertexSet labelled = orbit_sizes.size() > 1 ? below(skeleton.vertices) : 0;
  const PatternLayout layout(like_edges, embedder.colours(), labelled, orbit_sizes.size());
  const SearchPlan plan = embedder.plan({skeleton});
  const std::uint32_t backwards = walked_backwards(skeleton, plan);
  const std::vector<std::uint8_t> opposite = opposite_colours(embedder.lattice().adjacency());
  embedder.count(plan, layout, {}, slice, [&](const Pattern& pattern, std::uint64_t maps) {
    Colouring colouring{layout.colours(pattern)};
    for (const int edge : Members(backwards)) colouring.colours[edge] = opposite[colouring.colours[edge]];
    for (const int vertex : Members(labelled)) colouring.orbits[vertex] = layout.label(pattern, vertex);
    visit(colouring, Integer(maps) * plan.broken_automorphisms);
  });
}

}  // namespace lcse
