#include "routes/anisotropy/axis_graph.hpp"

#include <algorithm>
#include <cstring>
#include <limits>

#include "graphs/topology.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

/// Numbers the vertices, and the axes at each, by hashes of their surroundings. Vertices are taken one by one, and the
/// new number of each enters the hashes of its neighbours, which settles their ties. A tie that is settled badly costs
/// only a second row in a table. Stored tables depend on the names that this gives.
class Renamer {
 public:
  explicit Renamer(const AxisGraph& graph) : graph_(graph) {
    std::fill_n(by_end_.begin(), 4 * graph.vertices, 0x51ed270b);
    std::fill_n(ends_at_.begin(), graph.vertices, 0);
    by_end_[no_end] = 0x2545f491;
    VertexSet left = 0;
    for (int index = 0; index < graph.size; ++index) {
      const AxisEdge edge = graph.edges[index];
      ends_at_[vertex_of(edge.first)] |= std::uint64_t{1} << (2 * index);
      ends_at_[vertex_of(edge.second)] |= std::uint64_t{edge.is_leg() ? 0U : 2U} << (2 * index);
      left |= edge.vertices();
    }
    for (int round = 0; round < 3; ++round) refine();
    while (left != 0) {
      std::uint64_t best = 0;
      for (int vertex = 0; vertex < graph.vertices; ++vertex) {
        const std::uint64_t priority =
            (std::uint64_t{beside_named_ >> vertex & 1} << 32 | by_vertex_[vertex]) << 5 | vertex;
        best = std::max(best, has(left, vertex) ? priority : 0);  // all 0 only if vertex 0 alone is left
      }
      name(static_cast<int>(best % 32));
      left &= ~bit(static_cast<int>(best % 32));
    }
  }

  int vertices = 0;
  int sign = 1;
  std::array<AxisEnd, std::size_t{4} * max_vertices> names{};
  PerVertex<std::uint16_t> spins{};

 private:
  using ByEnd = std::array<std::uint32_t, std::size_t{4} * max_vertices>;

  static std::uint32_t mix(std::uint32_t hash) { return (hash ^ hash >> 15) * 0x9e3779b1; }

  void refine() {
    ByEnd sums;
    std::fill_n(sums.begin(), 4 * graph_.vertices, 0);
    for (const AxisEdge edge : graph_) {
      sums[edge.first] += by_end_[edge.second];
      sums[edge.second] += by_end_[edge.first];
    }
    for (int vertex = 0; vertex < graph_.vertices; ++vertex) {
      const int x = axis_end(vertex, 0);
      const std::array own{mix(sums[x]), mix(sums[x + 1]), mix(sums[x + 2])};
      by_vertex_[vertex] = mix(graph_.spins[vertex] + own[0] + own[1] + own[2]);
      for (int axis = 0; axis < 3; ++axis) by_end_[x + axis] = own[axis] + by_vertex_[vertex];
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
    for (const int index : Members(ends_at_[vertex])) {
      const std::array ends{graph_.edges[index / 2].first, graph_.edges[index / 2].second};
      const AxisEnd other = ends[1 - index % 2];
      const std::uint32_t hash = other == no_end ? 0 : mix(mix(names[ends[index % 2]]));
      by_end_[other] += hash;
      by_vertex_[vertex_of(other)] += hash;
      beside_named_ |= other == no_end ? 0 : bit(vertex_of(other));
      ++degree;
    }
    sign *= 1 - 2 * (degree * (xy + xz + yz) % 2);
  }

  const AxisGraph& graph_;
  PerVertex<std::uint64_t> ends_at_;  // two bits for each edge
  ByEnd by_end_;
  PerVertex<std::uint32_t> by_vertex_;
  VertexSet beside_named_ = 0;  // the neighbours of the vertices that have a number; they are taken first
};

}  // namespace

PerVertex<std::uint8_t> AxisGraph::degrees() const {
  PerVertex<std::uint8_t> degrees{};
  for (const AxisEdge edge : *this) {
    ++degrees[vertex_of(edge.first)];
    degrees[vertex_of(edge.second)] += edge.is_leg() ? 0 : 1;
  }
  return degrees;
}

AxisKey AxisGraph::key() const {
  AxisKey key;
  key.size = size * sizeof(AxisEdge);
  std::memcpy(key.text.data(), edges.data(), sizeof edges);
  if (std::count(spins.begin(), spins.begin() + vertices, 1) == vertices) return key;
  key.text[key.size++] = no_end;
  std::memcpy(key.text.data() + key.size, spins.data(), vertices * sizeof(spins[0]));
  key.size += vertices * sizeof(spins[0]);
  return key;
}

AxisGraph AxisGraph::from_key(std::string_view key) {
  AxisGraph graph;
  VertexSet used = 0;
  for (; key.size() >= sizeof(AxisEdge) && key[0] > 0 && key[1] >= 0 && graph.size < max_edges; key.remove_prefix(2)) {
    graph.append({static_cast<AxisEnd>(key[0]), static_cast<AxisEnd>(key[1])});
    used |= graph.edges[graph.size - 1].vertices();
  }
  graph.vertices = std::bit_width(used);
  std::fill_n(graph.spins.begin(), graph.vertices, 1);
  if (key.empty()) return graph;
  if (key.size() != 1 + graph.vertices * sizeof(graph.spins[0])) throw Error("a stored graph with axes is malformed");
  std::memcpy(graph.spins.data(), key.data() + 1, key.size() - 1);
  return graph;
}

AxisGraph AxisGraph::restricted(VertexSet kept) const {
  AxisGraph part{vertices, spins};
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
  // Each edge goes to the place that the number of lower codes gives. This is quicker than a sort with branches.
  std::array<std::int32_t, max_vertices> codes;
  codes.fill(std::numeric_limits<std::int32_t>::max());
  for (int index = 0; index < size; ++index) {
    const int first = renamer.names[edges[index].first];
    const int second = renamer.names[edges[index].second];
    const int lower = second == no_end ? first : std::min(first, second);
    codes[index] = lower << 16 | (first + second - lower) << 8 | index;
  }
  for (int index = 0; index < size; ++index) {
    const auto is_lower = [&](std::int32_t code) { return code < codes[index]; };
    int place = 0;
    for (int other = 0; other < 16; ++other) place += is_lower(codes[other]) ? 1 : 0;
    for (int other = 16; other < size; ++other) place += is_lower(codes[other]) ? 1 : 0;
    edges[place] = {static_cast<AxisEnd>(codes[index] >> 16), static_cast<AxisEnd>(codes[index] >> 8)};
  }
  return renamer.sign;
}

BridgelessParts::BridgelessParts(const AxisGraph& graph) {
  // Blocks asks only whether two vertices are joined, and whether more than once, so edges need not be merged.
  Multigraph plain;
  plain.vertices = graph.vertices;
  PerVertex<VertexSet> joined{};
  VertexSet alone = 0;
  for (const AxisEdge edge : graph) {
    const int from = vertex_of(edge.first);
    const int to = edge.is_leg() ? from : vertex_of(edge.second);
    plain.append(from, to, from == to ? 0 : has(joined[from], to) ? 2 : 1);
    joined[from] |= bit(to);
    joined[to] |= bit(from);
    alone |= edge.vertices();
  }
  for (const Block& block : Blocks(plain)) {
    vertices[count++] = block.vertices;
    alone &= ~block.vertices;
  }
  for (const int vertex : Members(alone)) vertices[count++] = bit(vertex);
}

}  // namespace lcse
