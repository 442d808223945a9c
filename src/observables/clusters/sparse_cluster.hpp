// The Hamiltonian and the moment of a cluster as sparse matrices, in the blocks that its symmetries give.
//
// Mirrors that swap sites turn each state r into an orbit. For each choice k of a sign for every mirror,
//
//     |r, k> = sum over g of sign_k(g) g |r>, normalised,
//
// is a state or zero, and H does not mix different k. Within one k, the blocks are the sets of orbits that H connects.
// That finds the total Sz, a parity or a classical Ising model without being told of them.
#pragma once

#include "observables/clusters/pieces.hpp"

namespace lcse {

class SparseCluster {
 public:
  /// An entry in the column of one orbit. In sector k it has the further sign of `mirror`.
  struct Entry {
    int row = 0;
    int mirror = 0;
    std::complex<double> value;
  };
  using Column = std::vector<Entry>;

  /// The orbits that one matrix has for its rows and columns.
  struct Block {
    int sector = 0;
    std::vector<int> orbits;
  };

  SparseCluster(const ClusterPiece& piece, const Hamiltonian& hamiltonian, const LocalTerms& terms);

  [[nodiscard]] static double sign(int sector, int mirror);
  /// The block of an orbit in a sector, and its row there; the block is -1 if that state is zero.
  [[nodiscard]] std::pair<int, int> place(int sector, int orbit) const { return places_[sector][orbit]; }

  std::vector<Column> energy;  ///< by orbit
  std::vector<Column> moment;
  std::vector<Block> blocks;  ///< the largest first
  bool is_real = true;

 private:
  struct Orbit {
    int state = 0;                 // the lowest
    std::uint32_t stabiliser = 0;  // the mirrors that leave it as it is
  };

  void find_orbits(const std::vector<VertexMap>& mirrors, int states);
  void add_columns(const Orbit& orbit, const ClusterPiece& piece, const LocalTerms& terms);
  void find_blocks(int sectors);
  [[nodiscard]] int digit(int state, int site) const { return state / strides_[site] % sizes_[site]; }

  std::vector<int> sizes_;    // a state is a number with one digit for each site
  std::vector<int> strides_;  // the value of each digit
  std::vector<Orbit> orbits_;
  std::vector<std::pair<int, int>> images_;  // each state's orbit, and the mirror that gives it from the lowest state
  std::vector<std::vector<std::pair<int, int>>> places_;
};

}  // namespace lcse
