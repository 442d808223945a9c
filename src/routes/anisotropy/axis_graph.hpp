// A multigraph whose edges have an axis at each end: one term of the expansion of an anisotropic model.
//
// With s = 2S, the edge from (0, x) to (1, y) is the operator s_0^x s_1^y. A loop, with both ends on one vertex, is a
// single-ion term (s^a s^b + s^b s^a) / 2. A leg has one end only, and is the s^a whose response is wanted.
//
// For example, the edges xx, yy and zz between two spins 1/2 multiply to (i)(i) = -1 in any order, which is their
// moment. The edges xx and yy alone leave a z at each vertex, and have a moment only with a leg z at both.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "graphs/multigraph.hpp"

namespace lcse {

/// 4 * vertex + 1, 2 or 3 for x, y or z. Up to a phase, Pauli matrices multiply as the exclusive or of these numbers.
using AxisEnd = std::uint8_t;
inline constexpr AxisEnd no_end = 0;

/// `axis` is 0, 1 or 2.
constexpr AxisEnd axis_end(int vertex, int axis) { return static_cast<AxisEnd>(4 * vertex + axis + 1); }
constexpr int vertex_of(AxisEnd end) { return end / 4; }

/// A product of Pauli matrices without its phase: two bits for each vertex.
using PauliWord = std::uint64_t;
constexpr PauliWord pauli_word(AxisEnd end) { return PauliWord{end % 4U} << (2 * vertex_of(end)); }
/// The lower of the two bits of each vertex at which the word is not 1.
constexpr PauliWord unpaired(PauliWord word) { return (word | word >> 1) & 0x5555555555555555; }
/// The Pauli matrix at the lowest such vertex.
constexpr AxisEnd first_unpaired(PauliWord word) {
  const int vertex = std::countr_zero(word) / 2;
  return static_cast<AxisEnd>(4 * vertex + (word >> (2 * vertex) & 3));
}

struct AxisEdge {
  AxisEnd first;
  AxisEnd second;  ///< no_end for a leg

  [[nodiscard]] bool is_leg() const { return second == no_end; }
  [[nodiscard]] bool is_loop() const { return !is_leg() && vertex_of(first) == vertex_of(second); }
  [[nodiscard]] VertexSet vertices() const { return bit(vertex_of(first)) | (is_leg() ? 0 : bit(vertex_of(second))); }
  [[nodiscard]] PauliWord word() const { return pauli_word(first) ^ pauli_word(second); }
  bool operator==(const AxisEdge&) const = default;
};

/// The bytes of a graph, in its present labelling.
struct AxisKey {
  std::array<char, 2 * max_edges + 1 + 2 * max_vertices> text;
  std::size_t size = 0;

  [[nodiscard]] std::string_view bytes() const { return {text.data(), size}; }
};

struct AxisGraph {
  int vertices = 0;                  ///< some of them may be unused
  PerVertex<std::uint16_t> spins{};  ///< 2S
  int size = 0;
  int legs = 0;
  std::array<AxisEdge, max_edges> edges{};

  [[nodiscard]] const AxisEdge* begin() const { return edges.data(); }
  [[nodiscard]] const AxisEdge* end() const { return edges.data() + size; }
  AxisEdge* begin() { return edges.data(); }
  AxisEdge* end() { return edges.data() + size; }

  void append(AxisEdge edge, int copies = 1) {
    legs += edge.is_leg() ? copies : 0;
    for (; copies > 0; --copies) edges[size++] = edge;
  }
  [[nodiscard]] PerVertex<std::uint8_t> degrees() const;
  /// Half the number of ends: one for each edge or loop, and one for two legs.
  [[nodiscard]] int rank() const { return size - legs / 2; }
  [[nodiscard]] AxisKey key() const;
  static AxisGraph from_key(std::string_view key);

  /// The part on these vertices. An edge that leaves it becomes a leg.
  [[nodiscard]] AxisGraph restricted(VertexSet kept) const;

  /// Renumbers the vertices and renames the axes at each, so that graphs which differ in nothing else nearly always
  /// come out equal, and sorts the edges. Swapping two axes is a rotation only together with s -> -s, so the weights
  /// change by a sign at a vertex of odd degree. Returns that sign.
  int normalise();
};

/// The connected parts that are left when all bridges are cut.
struct BridgelessParts {
  explicit BridgelessParts(const AxisGraph& graph);

  int count = 0;
  PerVertex<VertexSet> vertices;
};

}  // namespace lcse
