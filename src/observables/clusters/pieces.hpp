// The sums over clusters at given numbers, as sums over the different matrices that must be diagonalised.
//
// A coupling of zero splits a cluster into pieces, and two couplings that are equal make shapes equal.
#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "graphs/cluster_graph.hpp"
#include "model/results.hpp"
#include "observables/clusters/local_terms.hpp"

namespace lcse {

/// A connected cluster, in the numbers of a Hamiltonian's ions and exchanges.
struct ClusterPiece {
  std::vector<int> ions;
  std::vector<std::array<int, 3>> bonds;  ///< from, to and exchange

  [[nodiscard]] ClusterGraph graph(const Hamiltonian& hamiltonian) const;
  [[nodiscard]] double states(const Hamiltonian& hamiltonian) const;
  auto operator<=>(const ClusterPiece&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

/// The partial sums of one unit: the columns from `first` on.
struct SumSequence {
  std::string unit;
  int sites = 0;  ///< of its largest cluster
  bool exact = false;
  int first = 0;
  int count = 0;
};

/// Column c is the sum over pieces p of factors(p, c) times a quantity of that piece.
struct PieceSums {
  /// Uses clusters of up to `sites` sites, and those units that suit the numbers.
  PieceSums(const Model& model, const Series& clusters, const Hamiltonian& hamiltonian, int sites);

  /// If levels are dropped, the first columns hold the single ions, the weights of their pairs with the kept levels,
  /// and the same with all levels.
  enum Column : std::uint8_t { single_ions, kept_pairs, whole_pairs };

  std::vector<ClusterPiece> pieces;  ///< those with the most states first
  Eigen::MatrixXd factors;
  std::vector<SumSequence> sequences;
  std::vector<BondKind> bond_kinds;
};

/// The connected pieces of a shape, with the ions that `ion_of` gives to the sites of the cell.
std::vector<ClusterPiece> pieces_of(const ClusterShape& shape, const Hamiltonian& hamiltonian,
                                    const std::vector<int>& ion_of);

}  // namespace lcse
