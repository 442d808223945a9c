// The graphs of the series in a field: multigraphs whose vertices have a spin, and whose edges have a type.
//
// Each copy of a line is one operator, in units s = 2S. A line from a vertex to itself is the single-ion term sz sz,
// and one to `nowhere` is a leg, the operator sz. At a vertex with a spin, sz stands for sz - <sz>, so a diagram in
// which a vertex has just one line has no weight. An atom is a plain spin 1/2, as the kernel knows it.
//
// At order 2, a Heisenberg model on equivalent sites has just one diagram: two vertices with a doubled exchange line.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "graphs/multigraph.hpp"

namespace lcse::field {

/// The operators on a bond that commute with the total Sz.
enum class LineType : std::uint8_t {
  exchange,  ///< xx + yy + zz
  ising,     ///< zz; legs and single-ion terms too
  planar,    ///< xx + yy
  twist,     ///< xy - yx, the Dzyaloshinskii-Moriya term, which changes sign with its direction
};
inline constexpr int line_types = 4;
inline constexpr int nowhere = max_vertices - 1;

struct Line {
  std::uint8_t from;  ///< never above `to`
  std::uint8_t to;
  LineType type;
  std::uint8_t count;

  [[nodiscard]] VertexSet ends() const { return (bit(from) | bit(to)) & ~bit(nowhere); }
  [[nodiscard]] bool is_edge() const { return from != to && to != nowhere; }
  [[nodiscard]] bool has_z() const { return type == LineType::exchange || type == LineType::ising; }
};

struct Diagram {
  static constexpr int atom = 0;

  int vertices = 0;
  int size = 0;
  bool negative = false;            ///< whether an odd number of twists has been turned round
  PerVertex<std::uint8_t> spins{};  ///< 2S, or `atom`
  std::array<Line, max_edges + 1> lines;

  static Diagram from_key(std::string_view key);

  [[nodiscard]] const Line* begin() const { return lines.data(); }
  [[nodiscard]] const Line* end() const { return lines.data() + size; }

  /// Adds copies of an operator. With one end `nowhere`, its zz part becomes a leg; with both, it is the number 1.
  void add(int from, int to, LineType type, int count);

  /// The number of operators.
  [[nodiscard]] int order() const;
  /// The number of ends of lines at each vertex.
  [[nodiscard]] PerVertex<std::uint8_t> degrees() const;
  /// False if no choice of terms conserves Sz at each vertex, or if the number of twists is odd.
  [[nodiscard]] bool may_have_weight() const;
  /// The edges of all types, without legs and single-ion terms.
  [[nodiscard]] Multigraph edges() const;
  /// The part on these vertices, which are renumbered in their order. Edges that leave it become legs.
  [[nodiscard]] Diagram part_on(VertexSet kept) const;
  /// The same with its lines as ClosingOrder would put them.
  [[nodiscard]] Diagram in_closing_order() const;
  /// For each line, the vertices that no later line touches.
  [[nodiscard]] std::array<VertexSet, max_edges + 1> closes() const;
};

using DiagramVisitor = std::function<void(const Diagram&)>;

/// A list of connected diagrams that is too long to hold: each item visits some, perhaps repeatedly.
struct DiagramList {
  int order = 0;
  std::string name;  ///< for the steps that run over the list: "12", or "12/above8" if it starts at 9 vertices
  std::size_t items = 0;
  std::function<void(std::size_t item, const DiagramVisitor& visit)> visit;
};

/// Isomorphic connected diagrams, and only they, get equal keys: the number of vertices, their spins, and three bytes
/// for each line.
class DiagramKey {
 public:
  explicit DiagramKey(const Diagram& diagram);

  [[nodiscard]] std::string_view bytes() const { return {bytes_.data(), size_}; }
  /// The weight of the diagram is that of the key times this.
  [[nodiscard]] int sign() const { return sign_; }

 private:
  std::array<char, 1 + max_vertices + 3 * (max_edges + 1)> bytes_;
  std::size_t size_ = 0;
  int sign_ = 1;
};

}  // namespace lcse::field
