// Small multigraphs, held by value. Their order is the number of edges, counting each as often as it is repeated.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

#include "support/bits.hpp"
#include "support/limits.hpp"

namespace lcse {

/// Correlations close a graph with one more edge than the order of the series.
inline constexpr int max_edges = limits::order + 1;
inline constexpr int max_vertices = 32;
static_assert(max_edges + 1 < max_vertices);

using VertexSet = std::uint32_t;
template <class Value>
using PerVertex = std::array<Value, max_vertices>;

struct Edge {
  std::uint8_t from;
  std::uint8_t to;
  std::uint8_t count;  ///< multiplicity; 0 where a sub-multigraph keeps the layout of the whole

  [[nodiscard]] VertexSet ends() const { return bit(from) | bit(to); }
  [[nodiscard]] int other(int vertex) const { return from + to - vertex; }
};

/// The stored form of a graph: 1024 * higher end + 32 * lower end + multiplicity for each edge, in rising order, then
/// 1056 * vertex for each marked vertex.
struct GraphKey {
  int size = 0;
  std::array<std::uint16_t, 48> codes;

  static constexpr std::uint16_t code(int a, int b, int count) {
    return static_cast<std::uint16_t>(std::max(a, b) << 10 | std::min(a, b) << 5 | count);
  }
  [[nodiscard]] std::string_view bytes() const {
    return {reinterpret_cast<const char*>(codes.data()), size * sizeof(codes[0])};
  }
};

struct Multigraph {
  int vertices = 0;
  int size = 0;  ///< pairs of vertices that are joined
  VertexSet marked = 0;
  std::array<Edge, max_edges + 1> edges{};

  static Multigraph from_key(std::string_view bytes);
  /// The key in the present labelling and edge order. See canonical.hpp for one that identifies the graph.
  [[nodiscard]] GraphKey key() const;

  [[nodiscard]] const Edge* begin() const { return edges.data(); }
  [[nodiscard]] const Edge* end() const { return edges.data() + size; }
  Edge* begin() { return edges.data(); }
  Edge* end() { return edges.data() + size; }

  [[nodiscard]] int order() const;
  [[nodiscard]] PerVertex<std::uint8_t> degrees() const;
  [[nodiscard]] PerVertex<VertexSet> neighbours() const;

  /// Joins two vertices that are not joined yet.
  void append(int from, int to, int count = 1) {
    edges[size++] = {static_cast<std::uint8_t>(from), static_cast<std::uint8_t>(to), static_cast<std::uint8_t>(count)};
  }
  /// Joins two vertices, or raises the multiplicity if they are joined.
  void join(int from, int to, int count = 1);
  /// Adds a path of `length` edges through new vertices. Its ends may be one vertex.
  void add_path(int from, int to, int length);

  /// The part on these vertices, which are renumbered in their order.
  [[nodiscard]] Multigraph induced(VertexSet kept) const;
};

}  // namespace lcse
