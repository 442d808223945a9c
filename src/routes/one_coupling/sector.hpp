// The Hamiltonian of a skeleton on the states with a given number of spins down.
//
// For spin 1/2, s_i.s_j = 2 P_ij - 1, where P_ij swaps the two spins. So the matrix H = sum of P_ij - shift has a 1 for
// each move, which is the swap of two unlike spins, and on its diagonal the number of the other edges, less the shift.
//
// For the path 1-2-3 with one spin down and no shift, the rows for that spin on 1, 2 and 3 are 1 1 0, 1 0 1 and 0 1 1.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "graphs/multigraph.hpp"

namespace lcse {

using Permutation = PerVertex<std::uint8_t>;

/// Some automorphisms of a skeleton. They usually generate them all, and any that they miss cost only time.
std::vector<Permutation> some_automorphisms(const Multigraph& skeleton);

class Sector {
 public:
  using Row = std::uint16_t;
  static constexpr int max_spins = 16;
  static constexpr int max_moves = std::tuple_size_v<decltype(Multigraph::edges)>;

  /// A column of H^n that stands for all those to which a symmetry maps it.
  struct Column {
    Row row;
    std::uint32_t copies;
  };

  /// The symmetries are the automorphisms, and the reversal of all spins if half of them are down.
  Sector(const Multigraph& skeleton, std::span<const Permutation> automorphisms, int spins_down, int shift);

  [[nodiscard]] int spins() const { return spins_; }
  [[nodiscard]] std::size_t rows() const { return states_.size(); }
  [[nodiscard]] VertexSet spins_down(Row row) const { return states_[row]; }
  /// The rows to which the moves lead. Rows are sorted by their number of moves, which makes loops predictable.
  [[nodiscard]] std::span<const Row> moves(Row row) const {
    return {moves_.data() + first_move_[row], moves_.data() + first_move_[row + 1]};
  }
  [[nodiscard]] int diagonal(std::size_t moves) const { return shifted_edges_ - static_cast<int>(moves); }
  /// One column of each orbit. Each run of sixteen lies close together, so that few rows are near any of them.
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  /// The index of the column that stands for this row's orbit.
  [[nodiscard]] std::size_t orbit_of(Row row) const { return orbit_of_[row]; }

 private:
  void list_moves(const Multigraph& skeleton);
  void choose_columns(std::span<const Permutation> automorphisms, bool reversal);

  int spins_;
  int shifted_edges_;
  std::vector<VertexSet> states_;
  std::vector<Row> row_of_;
  std::vector<Row> moves_;
  std::vector<std::uint32_t> first_move_{0};
  std::vector<Column> columns_;
  std::vector<Row> orbit_of_;
};

/// The rows of a sector, sorted by the number of moves from the nearest of a block of columns.
class Shells {
 public:
  Shells(const Sector& sector, std::size_t block_size, int radius);

  /// Takes the blocks one after another from 0.
  void centre_on(std::size_t block);

  [[nodiscard]] std::span<const Sector::Row> at(int distance) const { return between(distance, distance); }
  [[nodiscard]] std::span<const Sector::Row> within(int distance) const { return between(0, distance); }

 private:
  /// Distances are found for many blocks at once, one in each byte.
  static constexpr std::size_t batch = 16;
  using Bytes = std::uint8_t __attribute__((vector_size(batch)));

  [[nodiscard]] std::span<const Sector::Row> between(int nearest, int farthest) const {
    return {sorted_.data() + first_[nearest], sorted_.data() + first_[farthest + 1]};
  }
  void measure(std::size_t first_block);

  const Sector& sector_;
  std::size_t block_size_;
  int radius_;
  std::vector<Bytes> distances_;  // by row; radius + 1 stands for any that is greater
  std::vector<Sector::Row> sorted_;
  std::array<std::uint32_t, limits::order + 3> first_{};
};

}  // namespace lcse
