#include "weights/axis_graph.hpp"

#include <algorithm>
#include <cstring>

#include "graphs/topology.hpp"

namespace lcse {
namespace {

VertexSet used_vertices(const AxisGraph& graph) {
  VertexSet used = 0;
  for (const AxisEdge edge : graph)
    used |= bit(vertex_of(edge.first)) | (edge.is_leg() ? 0 : bit(vertex_of(edge.second)));
  return used;
}

/// Finds new names from hashes of what surrounds each vertex and axis. Vertices are named one by one, and each tells
/// its neighbours, which settles their ties. A tie that is settled badly costs only a second entry in a cache.
class Renamer {
 public:
  explicit Renamer(const AxisGraph& graph) : graph_(graph) {
    std::fill_n(by_end_.begin(), 4 * graph.vertices, 0x51ed270b);
    by_end_[no_end] = 0x2545f491;
    for (int round = 0; round < 3; ++round) refine();
    VertexSet left = used_vertices(graph);
    while (left != 0) {
      const VertexSet candidates = (left & told_) != 0 ? left & told_ : left;
      int best = std::countr_zero(candidates);
      for (const int vertex : Members(candidates)) best = by_vertex_[vertex] > by_vertex_[best] ? vertex : best;
      name(best);
      left &= ~bit(best);
    }
  }

  int vertices = 0;
  int sign = 1;
  std::array<AxisEnd, 4 * max_vertices> names{};
  PerVertex<std::uint16_t> spins{};

 private:
  static std::uint32_t mix(std::uint32_t hash) {
    hash = (hash ^ hash >> 15) * 0x9e3779b1;
    return hash ^ hash >> 13;
  }

  void refine() {
    std::array<std::uint32_t, 4 * max_vertices> sums;
    std::fill_n(sums.begin(), 4 * graph_.vertices, 0);
    for (const AxisEdge edge : graph_) {
      sums[edge.first] += by_end_[edge.second];
      sums[edge.second] += by_end_[edge.first];
    }
    for (int vertex = 0; vertex < graph_.vertices; ++vertex) {
      const int x = axis_end(vertex, 0);
      by_vertex_[vertex] = mix(graph_.spins[vertex] + mix(sums[x]) + mix(sums[x + 1]) + mix(sums[x + 2]));
      for (int end = x; end < x + 3; ++end) by_end_[end] = mix(sums[end] + by_vertex_[vertex]);
    }
  }

  void name(int vertex) {
    const int x = axis_end(vertex, 0);
    const int xy = by_end_[x] > by_end_[x + 1] ? 1 : 0;
    const int xz = by_end_[x] > by_end_[x + 2] ? 1 : 0;
    const int yz = by_end_[x + 1] > by_end_[x + 2] ? 1 : 0;
    names[x] = axis_end(vertices, xy + xz);
    names[x + 1] = axis_end(vertices, 1 - xy + yz);
    names[x + 2] = axis_end(vertices, 2 - xz - yz);
    spins[vertices++] = graph_.spins[vertex];
    int degree = 0;
    const auto tell = [&](AxisEnd own, AxisEnd other) {
      if (own == no_end || vertex_of(own) != vertex) return;
      ++degree;
      if (other == no_end) return;
      by_end_[other] += mix(names[own]);
      by_vertex_[vertex_of(other)] += mix(names[own]);
      told_ |= bit(vertex_of(other));
    };
    for (const AxisEdge edge : graph_) {
      tell(edge.first, edge.second);
      tell(edge.second, edge.first);
    }
    if (degree * (xy + xz + yz) % 2 != 0) sign = -sign;
  }

  const AxisGraph& graph_;
  std::array<std::uint32_t, 4 * max_vertices> by_end_;
  PerVertex<std::uint32_t> by_vertex_;
  VertexSet told_ = 0;
};

}  // namespace

PerVertex<std::uint8_t> AxisGraph::degrees() const {
  PerVertex<std::uint8_t> degrees{};
  for (const AxisEdge edge : *this) {
    ++degrees[vertex_of(edge.first)];
    if (!edge.is_leg()) ++degrees[vertex_of(edge.second)];
  }
  return degrees;
}

int AxisGraph::rank() const { return size - static_cast<int>(std::ranges::count_if(*this, &AxisEdge::is_leg)) / 2; }

AxisKey AxisGraph::key() const {
  AxisKey key;
  key.size = size * sizeof(AxisEdge);
  std::memcpy(key.text.data(), edges.data(), key.size);
  if (std::count(spins.begin(), spins.begin() + vertices, 1) == vertices) return key;
  key.text[key.size++] = no_end;
  std::memcpy(key.text.data() + key.size, spins.data(), vertices * sizeof(spins[0]));
  key.size += vertices * sizeof(spins[0]);
  return key;
}

AxisGraph AxisGraph::restricted(VertexSet kept) const {
  AxisGraph part{vertices, 0, spins};
  for (const AxisEdge edge : *this) {
    const AxisEnd second = !edge.is_leg() && has(kept, vertex_of(edge.second)) ? edge.second : no_end;
    if (has(kept, vertex_of(edge.first))) {
      part.append({edge.first, second});
    } else if (second != no_end) {
      part.append({second, no_end});
    }
  }
  return part;
}

int AxisGraph::normalise() {
  const Renamer renamer(*this);
  vertices = renamer.vertices;
  spins = renamer.spins;
  for (AxisEdge& edge : *this) {
    edge = {renamer.names[edge.first], renamer.names[edge.second]};
    if (!edge.is_leg() && edge.second < edge.first) std::swap(edge.first, edge.second);
  }
  std::ranges::sort(*this, {}, [](AxisEdge edge) { return 256 * edge.first + edge.second; });
  return renamer.sign;
}

BridgelessParts::BridgelessParts(const AxisGraph& graph) {
  Multigraph plain;
  plain.vertices = graph.vertices;
  for (const AxisEdge edge : graph) {
    if (!edge.is_leg() && !edge.is_loop()) plain.join(vertex_of(edge.first), vertex_of(edge.second));
  }
  VertexSet alone = used_vertices(graph);
  for (const Block& block : Blocks(plain)) {
    vertices[count++] = block.vertices;
    alone &= ~block.vertices;
  }
  for (const int vertex : Members(alone)) vertices[count++] = bit(vertex);
}

}  // namespace lcse
