// The terms of a model at given numbers, and their symmetries. Terms that come out equal are of one kind.
#pragma once

#include <Eigen/Core>
#include <array>
#include <span>
#include <vector>

#include "model/model.hpp"

namespace lcse {

using SiteOperator = Eigen::MatrixXcd;

/// Rounding errors are below this part of a term, and are dropped so that they do not hide a symmetry.
inline constexpr double negligible_entry = 1e-13;

/// The operators of one spin, between the states m = S, S - 1, ..., -S.
struct SpinMatrices {
  explicit SpinMatrices(int twice_spin);

  /// v . S
  [[nodiscard]] SiteOperator along(const Eigen::Vector3d& v) const;
  /// The states m = S, ..., -S of the frame whose axes are the columns of a rotation.
  [[nodiscard]] SiteOperator states_in(const Eigen::Matrix3d& frame) const;

  std::array<SiteOperator, 3> axes;
  SiteOperator states_along_y;  ///< m = -S, ..., S
};

/// Made once for each spin.
const SpinMatrices& spin_matrices(int twice_spin);

struct Ion {
  int twice_spin = 1;
  SiteOperator energy;  ///< all its terms in zero field
  Eigen::Matrix3d g;
  SiteOperator kept{};  ///< its lowest states, as columns, if it keeps only those

  [[nodiscard]] int states() const { return kept.size() > 0 ? static_cast<int>(kept.cols()) : twice_spin + 1; }
};

/// The term S_from . matrix . S_to.
struct Exchange {
  Eigen::Matrix3d matrix;
  int transposed = 0;  ///< the number of the same term, seen from its other end
};

class Hamiltonian {
 public:
  /// `values` has the couplings, and then the names in g. Without those, g is 1.
  Hamiltonian(const Model& model, std::span<const double> values);

  /// Whether S -> O S leaves each term as it is, and turns each moment in the same way. An O with determinant -1
  /// includes the reversal of time. The fields h and O h then give the same spectrum.
  [[nodiscard]] bool has_symmetry(const Eigen::Matrix3d& operation) const;
  /// Whether the moment along this direction commutes with H, so that a field only shifts the levels.
  [[nodiscard]] bool conserves_moment(const Eigen::Vector3d& direction) const;
  [[nodiscard]] bool drops_levels() const { return whole_ion_of != ion_of; }

  std::vector<Ion> ions;
  std::vector<Exchange> exchanges;
  std::vector<int> ion_of;        ///< for each site of the cell, in a cluster
  std::vector<int> whole_ion_of;  ///< the same with all its levels
  std::vector<int> exchange_of;   ///< for each bond; -1 if it is zero

 private:
  [[nodiscard]] bool energy_has_symmetry(const Eigen::Matrix3d& operation, double tolerance) const;
  int number_of(const Ion& ion);
  int number_of(const Eigen::Matrix3d& matrix);
};

Eigen::Matrix3d rotation_about(const Eigen::Vector3d& axis, double angle);

/// The eigenvalues of an operator, rising, and its eigenvectors.
std::pair<Eigen::VectorXd, SiteOperator> eigenstates(SiteOperator matrix);

}  // namespace lcse
