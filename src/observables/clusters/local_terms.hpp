// The terms on sites and bonds in one field, as the entries of their matrices.
//
// The states of a spin can be counted along any axis. The right choice shows a symmetry: the matrix of a cluster then
// falls into blocks, or becomes real. A transverse Ising model, for example, has two blocks only along its field.
#pragma once

#include <complex>
#include <map>
#include <tuple>
#include <vector>

#include "observables/clusters/hamiltonian.hpp"

namespace lcse {

/// The term -size * direction . g . S on each site. The moment is measured along `direction`, even if the size is 0.
struct AppliedField {
  double size = 0;
  Eigen::Vector3d direction{0, 0, 1};
};

/// For each column of a matrix, the rows that are not zero and their entries.
using SparseColumns = std::vector<std::vector<std::pair<int, std::complex<double>>>>;

/// The ion at the start of a bond, the ion at its end, and its exchange.
using BondKind = std::tuple<int, int, int>;

struct LocalTerms {
  LocalTerms(const Hamiltonian& hamiltonian, const AppliedField& field, const std::vector<BondKind>& bond_kinds);

  std::vector<SparseColumns> energies;  ///< by ion
  std::vector<SparseColumns> moments;
  /// The state of a pair is (state at the start) * (states at the end) + (state at the end).
  std::map<BondKind, SparseColumns> bonds;
};

}  // namespace lcse
