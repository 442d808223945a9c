// The diagrams on one skeleton, in its labelling.
//
// A placement puts each operator into a slot, and leaves no edge empty. One XXZ edge has two placements of order 2: z z
// twice, and xx + yy twice. One of each would not conserve Sz at a vertex.
#pragma once

#include <array>
#include <vector>

#include "routes/field/line_terms.hpp"

namespace lcse::field {

/// Where an operator lies. On an edge, it is line_types * edge + type. Then come a leg and a single-ion term for each
/// vertex.
using Slot = std::uint8_t;
constexpr int edge_slot(int edge, LineType type) { return line_types * edge + static_cast<int>(type); }
constexpr int leg_slot(int vertex) { return line_types * max_edges + 2 * vertex; }
constexpr int single_ion_slot(int vertex) { return leg_slot(vertex) + 1; }
inline constexpr int slot_count = leg_slot(max_vertices);

struct Placement {
  std::array<Slot, limits::order> slots;  ///< one operator on each edge, then the others, rising
  int shared;                             ///< how many of those the placement before it has too
};

class Placements {
 public:
  /// All that have `order` operators of the types in `terms`, no leaf, and may have weight.
  Placements(const Multigraph& skeleton, int order, const LineTerms& terms);

  [[nodiscard]] const std::vector<Placement>& list() const { return list_; }
  /// The spins are those of the sites that the vertices lie on.
  [[nodiscard]] Diagram diagram(const Placement& placement, const PerVertex<std::uint8_t>& spins) const;
  /// Sets of edges that hold the same operators in every placement, so that it does not matter which has which colour.
  [[nodiscard]] std::vector<std::uint32_t> like_edges() const;

 private:
  void cover(int edge);
  void fill(int used, std::size_t first_slot);
  [[nodiscard]] Line line_of(Slot slot) const;

  const Multigraph& skeleton_;
  int order_;
  std::vector<Slot> available_;
  Placement current_{};
  std::vector<Placement> list_;
};

}  // namespace lcse::field
