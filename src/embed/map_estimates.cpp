#include "embed/map_estimates.hpp"

#include <algorithm>

namespace lcse {
namespace {

constexpr std::uint64_t certain = 1024;

struct Walks {
  std::uint64_t all = 0;
  std::uint64_t closing = 0;  ///< that end beside their start
};

Walks count_walks(const Neighbourhood& lattice, int length) {
  Walks walks;
  for (std::uint32_t pair = 1; length <= lattice.longest_path() && pair < lattice.pairs().size(); ++pair) {
    const std::size_t paths = lattice.paths(length, pair).size();
    walks.all += paths;
    if (lattice.pairs()[pair].distance == 1) walks.closing += paths;
  }
  return walks;
}

/// The length of a shortest path between two vertices, or 0 if there is none.
int path_length(const PerVertex<VertexSet>& neighbours, int from, int to) {
  VertexSet seen = bit(from);
  int length = 1;
  for (VertexSet shell = seen; shell != 0; ++length) {
    VertexSet next = 0;
    for (const int vertex : Members(shell)) next |= neighbours[vertex];
    if (has(next, to)) return length;
    shell = next & ~seen;
    seen |= next;
  }
  return 0;
}

}  // namespace

MapEstimates::MapEstimates(const Neighbourhood& lattice, const SymmetryGains& gains)
    : operations_(lattice.symmetry().group.size()), pairs_(lattice.radius() + 1) {
  for (const Neighbourhood::Pair& pair : lattice.pairs()) {
    for (int span = pair.distance; span <= lattice.radius(); ++span) ++pairs_[span];
  }
  const Walks two = count_walks(lattice, 2);
  const Walks three = count_walks(lattice, 3);
  const std::uint64_t darts = lattice.adjacency().darts.size();
  const bool is_measured = lattice.radius() >= 3 && three.all > 0;
  const std::uint64_t onward =
      is_measured ? certain * three.all / two.all : certain * darts / lattice.adjacency().sites();
  triangles_ = is_measured ? certain * two.closing / two.all : 0;
  squares_ = std::max({is_measured ? certain * three.closing / three.all : 0, triangles_ / 2,
                       certain * certain / std::max(onward, 4 * certain)});
  trees_[2] = certain * darts * 16 / std::ranges::max(gains);
  for (int vertices = 3; vertices < max_vertices; ++vertices) {
    trees_[vertices] = std::min(trees_[vertices - 1] * onward / certain, UInt128{1} << 100);
  }
}

std::uint64_t MapEstimates::closing(int length) const {
  return length == 3 ? std::max(triangles_, squares_) : squares_ * 16 / length / length + 1;
}

std::uint64_t MapEstimates::operator()(const Multigraph& skeleton) const {
  UInt128 maps = trees_[skeleton.vertices];
  // The edges are added one by one, and each closes the shortest cycle that it can.
  PerVertex<VertexSet> neighbours{};
  for (const Edge edge : skeleton) {
    const int way_back = path_length(neighbours, edge.from, edge.to);
    if (way_back > 0) maps = maps * closing(way_back + 1) / certain;
    neighbours[edge.from] |= bit(edge.to);
    neighbours[edge.to] |= bit(edge.from);
  }
  return static_cast<std::uint64_t>(std::min(maps / certain, UInt128{1} << 62)) + 1;
}

std::uint64_t MapEstimates::within(int distance, int span) const {
  if (distance <= span) return certain;
  return std::min(certain, 2 * closing(distance + span) * pairs_[span] / pairs_[1]);
}

}  // namespace lcse
