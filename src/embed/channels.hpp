// The list of weights that a multigraph brings to the lattice sums.
#pragma once

#include <bit>
#include <optional>

#include "reduce/response.hpp"

namespace lcse {

/// Which sums are wanted. That fixes a graph's list of weights, which for the free energy and the matrix G is
///
///     K,  G_00,  2 G_10, G_11,  2 G_20, 2 G_21, G_22,  ...
struct Channels {
  bool free_energy = false;         ///< first the cumulant,
  std::optional<Detail> inverse{};  ///< then the inverse's total, rows or lower triangle with the off-diagonal doubled

  /// Whether it matters on which kind of site each vertex lies.
  [[nodiscard]] bool labels_sites() const { return inverse.value_or(Detail::total) != Detail::total; }

  /// The length of the list.
  [[nodiscard]] int weights(int vertices) const {
    if (!labels_sites()) return first_inverse() + (inverse ? 1 : 0);
    return first_inverse() + (inverse == Detail::rows ? vertices : triangle_size(vertices));
  }
  /// The vertices that a weight belongs to: {i, j} for G_ij, {i} for a row sum, and none for K or the total.
  [[nodiscard]] VertexSet vertices_of(int weight) const {
    int index = weight - first_inverse();
    if (index < 0 || !labels_sites()) return 0;
    if (inverse == Detail::rows) return bit(index);
    int row = 0;
    while (index > row) index -= ++row;
    return bit(row) | bit(index);
  }
  /// Where a weight goes in the list when each vertex v becomes vertex image[v].
  [[nodiscard]] int moved(int weight, const PerVertex<std::uint8_t>& image) const {
    const VertexSet vertices = vertices_of(weight);
    if (vertices == 0) return weight;
    const int i = image[std::countr_zero(vertices)];
    return first_inverse() + (inverse == Detail::rows ? i : triangle_index(i, image[std::bit_width(vertices) - 1]));
  }

 private:
  [[nodiscard]] int first_inverse() const { return free_energy ? 1 : 0; }
};

}  // namespace lcse
