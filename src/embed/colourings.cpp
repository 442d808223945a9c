#include "embed/colourings.hpp"

#include <algorithm>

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

std::vector<std::uint32_t> single_edges(const Multigraph& skeleton) {
  std::vector<std::uint32_t> edges(skeleton.size);
  for (int edge = 0; edge < skeleton.size; ++edge) edges[edge] = bit(edge);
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
  if (like_edges.empty()) like_edges = single_edges(skeleton);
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

void for_each_colouring_with_ends(
    const Embedder& embedder, const Multigraph& skeleton, std::pair<int, int> ends,
    const std::vector<std::uint32_t>& labels, Slice slice,
    const std::function<void(const Colouring&, const PlacedEnds&, const Integer&)>& visit) {
  const SearchPlan plan = embedder.plan({skeleton, ends});
  const int from = plan.levels.front().vertex;
  const int to = ends.first + ends.second - from;
  const PatternLayout layout(single_edges(skeleton), embedder.colours(), bit(to), std::ranges::max(labels) + 1,
                             below(skeleton.vertices), embedder.lattice().symmetry().orbit_sizes.size());
  const std::uint32_t backwards = walked_backwards(skeleton, plan);
  const std::vector<std::uint8_t> opposite = opposite_colours(embedder.lattice().adjacency());
  embedder.count(plan, layout, labels, slice, [&](const Pattern& pattern, std::uint64_t maps) {
    Colouring colouring{layout.colours(pattern)};
    for (const int edge : Members(backwards)) colouring.colours[edge] = opposite[colouring.colours[edge]];
    for (int vertex = 0; vertex < skeleton.vertices; ++vertex)
      colouring.orbits[vertex] = layout.site_field(vertex).read(pattern);
    visit(colouring, {from, to, layout.label(pattern, to)}, Integer(maps) * plan.broken_automorphisms);
  });
}

}  // namespace lcse
