#include "observables/clusters/local_terms.hpp"

#include <Eigen/Geometry>
#include <algorithm>
#include <numeric>

#include "observables/clusters/eigensolver.hpp"

namespace lcse {
namespace {

std::complex<double> without_rounding(std::complex<double> entry, double scale) {
  const auto part = [&](double value) { return std::abs(value) <= negligible_entry * scale ? 0 : value; };
  return {part(entry.real()), part(entry.imag())};
}

SparseColumns sparse_columns(const SiteOperator& matrix, double scale) {
  SparseColumns columns(matrix.cols());
  for (int column = 0; column < matrix.cols(); ++column) {
    for (int row = 0; row < matrix.rows(); ++row) {
      const std::complex<double> entry = without_rounding(matrix(row, column), scale);
      if (entry != 0.0) columns[column].emplace_back(row, entry);
    }
  }
  return columns;
}

/// A Hermitian operator between the given states.
SiteOperator between_states(const SiteOperator& states, const SiteOperator& matrix) {
  return adjoint_product(states, adjoint_product(matrix, states));
}

/// What the terms allow in one frame: they change the total Sz only by multiples of `step`.
struct FrameMerit {
  int step = 0;
  bool is_real = true;

  void add_entry(std::complex<double> entry, int change) {
    if (entry != 0.0) step = std::gcd(step, change);
    is_real = is_real && entry.imag() == 0;
  }
  /// A term v . S
  void add_vector(const Eigen::Vector3d& v) { add_entry(without_rounding({v[0], v[1]}, v.norm()), 1); }
  void add_bond(const Eigen::Matrix3d& m) {
    const auto add = [&](double real, double imaginary, int change) {
      add_entry(without_rounding({real, imaginary}, m.norm()), change);
    };
    add(m(0, 0) + m(1, 1), m(0, 1) - m(1, 0), 0);
    add(m(0, 2), m(1, 2), 1);
    add(m(2, 0), m(2, 1), 1);
    add(m(0, 0) - m(1, 1), m(0, 1) + m(1, 0), 2);
  }
  /// There are `step` blocks, and the time for each grows as the cube of its size.
  [[nodiscard]] double cost() const { return (step == 0 ? 0.02 : 1.0 / (step * step)) * (is_real ? 1 : 3); }
};

double cost_in_frame(const Hamiltonian& hamiltonian, const AppliedField& field, const Eigen::Matrix3d& frame,
                     double to_beat) {
  FrameMerit merit;
  FrameMerit of_moment;
  for (const Exchange& bond : hamiltonian.exchanges) merit.add_bond(frame.transpose() * bond.matrix * frame);
  for (const Ion& ion : hamiltonian.ions)
    of_moment.add_vector(frame.transpose() * (ion.g.transpose() * field.direction));
  merit.is_real = merit.is_real && of_moment.is_real;
  if (field.size != 0) merit.step = std::gcd(merit.step, of_moment.step);
  for (const Ion& ion : hamiltonian.ions) {
    if (ion.energy.isZero(0) || merit.cost() >= to_beat) continue;
    const SiteOperator energy = between_states(spin_matrices(ion.twice_spin).states_in(frame), ion.energy);
    const SparseColumns columns = sparse_columns(energy, ion.energy.norm());
    for (int column = 0; column < std::ssize(columns); ++column) {
      for (const auto& [row, entry] : columns[column]) merit.add_entry(entry, row - column);
    }
  }
  // A moment that is diagonal may need no eigenvectors.
  return merit.cost() * (of_moment.step == 0 ? 1 : 1.5);
}

/// Tries the axis of the moment, x, y and z for the new axes z and x.
Eigen::Matrix3d best_frame(const Hamiltonian& hamiltonian, const AppliedField& field) {
  Eigen::Matrix3d best = Eigen::Matrix3d::Identity();
  if (hamiltonian.drops_levels()) return best;
  const Eigen::Vector3d moment = (hamiltonian.ions.front().g.transpose() * field.direction).normalized();
  const std::array<Eigen::Vector3d, 4> axes{moment, best.col(2), best.col(0), best.col(1)};
  double least = cost_in_frame(hamiltonian, field, best, HUGE_VAL);
  for (const Eigen::Vector3d& z : axes) {
    for (const Eigen::Vector3d& towards_x : axes) {
      if (z.cross(towards_x).norm() < 0.01) continue;
      Eigen::Matrix3d frame;
      frame.col(2) = z;
      frame.col(1) = z.cross(towards_x).normalized();
      frame.col(0) = frame.col(1).cross(z);
      const double cost = cost_in_frame(hamiltonian, field, frame, least);
      if (cost >= least) continue;
      least = cost;
      best = frame;
    }
  }
  return best;
}

using SpinComponents = std::array<SiteOperator, 3>;

SparseColumns bond_columns(const SpinComponents& from, const Eigen::Matrix3d& matrix, const SpinComponents& to) {
  const Eigen::Index inner = to[0].rows();
  SiteOperator pair = SiteOperator::Zero(from[0].rows() * inner, from[0].rows() * inner);
  for (int a = 0; a < 3; ++a) {
    const SiteOperator partner = matrix(a, 0) * to[0] + matrix(a, 1) * to[1] + matrix(a, 2) * to[2];
    const SparseColumns columns = sparse_columns(from[a], from[a].norm());
    for (int column = 0; column < std::ssize(columns); ++column) {
      for (const auto& [row, entry] : columns[column]) {
        pair.block(row * inner, column * inner, inner, inner) += entry * partner;
      }
    }
  }
  return sparse_columns(pair, pair.norm());
}

}  // namespace

LocalTerms::LocalTerms(const Hamiltonian& hamiltonian, const AppliedField& field,
                       const std::vector<BondKind>& bond_kinds) {
  const Eigen::Matrix3d frame = best_frame(hamiltonian, field);
  std::vector<SpinComponents> spins;
  for (const Ion& ion : hamiltonian.ions) {
    const SpinMatrices& spin = spin_matrices(ion.twice_spin);
    const SiteOperator states = ion.kept.size() > 0 ? ion.kept : spin.states_in(frame);
    SpinComponents& own = spins.emplace_back();
    for (int a = 0; a < 3; ++a) own[a] = between_states(states, spin.axes[a]);
    const SiteOperator moment = spin.along(ion.g.transpose() * field.direction);
    const SiteOperator energy = ion.energy - field.size * moment;
    moments.push_back(sparse_columns(between_states(states, moment), moment.norm()));
    energies.push_back(sparse_columns(between_states(states, energy), energy.norm()));
  }
  for (const BondKind& kind : bond_kinds) {
    const auto [from, to, exchange] = kind;
    bonds[kind] = bond_columns(spins[from], hamiltonian.exchanges[exchange].matrix, spins[to]);
  }
}

}  // namespace lcse
