#include "observables/clusters/hamiltonian.hpp"

#include <Eigen/Geometry>
#include <algorithm>
#include <map>
#include <mutex>

#include "model/terms.hpp"
#include "observables/clusters/eigensolver.hpp"

namespace lcse {
namespace {

Eigen::Matrix3d numbers_of(const Matrix& matrix, std::span<const double> values) {
  Eigen::Matrix3d numbers;
  for (int a = 0; a < 3; ++a) {
    for (int b = 0; b < 3; ++b) numbers(a, b) = value_of(matrix[a][b], values);
  }
  return numbers;
}

const SiteOperator& stevens_operator(Stevens which, int twice_spin) {
  static std::mutex mutex;
  static std::map<std::pair<Stevens, int>, SiteOperator> known;
  const std::lock_guard guard(mutex);
  const auto [entry, is_new] = known.try_emplace({which, twice_spin}, twice_spin + 1, twice_spin + 1);
  if (!is_new) return entry->second;
  const auto rows = stevens_matrix(which, twice_spin);
  for (int row = 0; row <= twice_spin; ++row) {
    for (int column = 0; column <= twice_spin; ++column) entry->second(row, column) = rows[row][column];
  }
  return entry->second;
}

SiteOperator energy_of(const Site& site, int twice_spin, std::span<const double> couplings) {
  SiteOperator energy = SiteOperator::Zero(twice_spin + 1, twice_spin + 1);
  for (const auto& [which, form] : site.stevens)
    energy += value_of(form, couplings) * stevens_operator(which, twice_spin);
  if (!site.single_ion) return energy;
  const SpinMatrices& spin = spin_matrices(twice_spin);
  const Eigen::Matrix3d given = numbers_of(*site.single_ion, couplings);
  const Eigen::Matrix3d symmetric = (given + given.transpose()) / 2;
  for (int a = 0; a < 3; ++a) energy += adjoint_product(spin.axes[a], spin.along(symmetric.col(a)));
  return energy;
}

/// The lowest states. A degenerate level is not split, since that would break its symmetry at random.
SiteOperator lowest_states(const SiteOperator& energy, int levels) {
  const auto [values, states] = eigenstates(energy);
  const double tolerance = 1e-10 * values.cwiseAbs().maxCoeff();
  while (levels < values.size() && values[levels] - values[levels - 1] <= tolerance) ++levels;
  return levels < values.size() ? SiteOperator(states.leftCols(levels)) : SiteOperator();
}

template <class Dense>
bool nearly_equal(const Dense& one, const Dense& other, double tolerance) {
  return (one - other).norm() <= tolerance * one.norm();
}

}  // namespace

Eigen::Matrix3d rotation_about(const Eigen::Vector3d& axis, double angle) {
  return Eigen::AngleAxisd(angle, axis.normalized()).toRotationMatrix();
}

std::pair<Eigen::VectorXd, SiteOperator> eigenstates(SiteOperator matrix) {
  Eigen::VectorXd values = diagonalise(matrix, true);
  return {std::move(values), std::move(matrix)};
}

SpinMatrices::SpinMatrices(int twice_spin) {
  for (int axis = 0; axis < 3; ++axis) axes[axis] = stevens_operator(Stevens::along(axis), twice_spin);
  states_along_y = eigenstates(axes[1]).second;
}

SiteOperator SpinMatrices::along(const Eigen::Vector3d& v) const {
  return v[0] * axes[0] + v[1] * axes[1] + v[2] * axes[2];
}

/// exp(-i alpha Sz) exp(-i beta Sy) exp(-i gamma Sz), with Euler's angles.
SiteOperator SpinMatrices::states_in(const Eigen::Matrix3d& frame) const {
  const double alpha = std::atan2(frame(1, 2), frame(0, 2));
  const double beta = std::atan2(std::hypot(frame(0, 2), frame(1, 2)), frame(2, 2));
  const Eigen::Vector3d x = rotation_about({0, 1, 0}, -beta) * (rotation_about({0, 0, 1}, -alpha) * frame.col(0));
  const auto phases = [&](double angle) -> Eigen::VectorXcd {
    return (std::complex(0.0, -angle) * axes[2].diagonal()).array().exp();
  };
  const SiteOperator to_y = states_along_y.adjoint();
  const SiteOperator tilt = adjoint_product(to_y, SiteOperator(phases(-beta).asDiagonal() * to_y));
  return phases(alpha).asDiagonal() * tilt * phases(std::atan2(x[1], x[0])).asDiagonal();
}

const SpinMatrices& spin_matrices(int twice_spin) {
  static std::mutex mutex;
  static std::map<int, SpinMatrices> known;
  const std::lock_guard guard(mutex);
  return known.try_emplace(twice_spin, twice_spin).first->second;
}

Hamiltonian::Hamiltonian(const Model& model, std::span<const double> values) {
  const Lattice& lattice = model.lattice;
  const bool has_g = values.size() >= lattice.couplings.size() + lattice.g_names.size();
  for (int site = 0; site < std::ssize(lattice.sites); ++site) {
    const int twice_spin = model.spin_of(site).twice;
    Ion ion{twice_spin, energy_of(lattice.sites[site], twice_spin, values), Eigen::Matrix3d::Identity()};
    if (has_g) ion.g = numbers_of(model.g_of(site), values.subspan(lattice.couplings.size()));
    whole_ion_of.push_back(number_of(ion));
    if (lattice.sites[site].levels > 0) ion.kept = lowest_states(ion.energy, lattice.sites[site].levels);
    ion_of.push_back(number_of(ion));
  }
  for (const Bond& bond : lattice.bonds) {
    const Eigen::Matrix3d matrix =
        bond.matrix ? numbers_of(*bond.matrix, values)
                    : Eigen::Matrix3d(bond.ratio.get_d() * values[bond.coupling] * Eigen::Matrix3d::Identity());
    const int there = exchange_of.emplace_back(matrix.isZero(0) ? -1 : number_of(matrix));
    if (there < 0) continue;
    const int back = number_of(Eigen::Matrix3d(matrix.transpose()));
    exchanges[there].transposed = back;
    exchanges[back].transposed = there;
  }
}

int Hamiltonian::number_of(const Ion& ion) {
  const auto number = std::ranges::find_if(ions,
                                           [&](const Ion& other) {
                                             return ion.twice_spin == other.twice_spin &&
                                                    ion.states() == other.states() && ion.g == other.g &&
                                                    ion.energy == other.energy;
                                           }) -
                      ions.begin();
  if (number == std::ssize(ions)) ions.push_back(ion);
  return static_cast<int>(number);
}

int Hamiltonian::number_of(const Eigen::Matrix3d& matrix) {
  const auto number = std::ranges::find_if(exchanges, [&](const Exchange& other) { return matrix == other.matrix; }) -
                      exchanges.begin();
  if (number == std::ssize(exchanges)) exchanges.push_back({matrix});
  return static_cast<int>(number);
}

bool Hamiltonian::energy_has_symmetry(const Eigen::Matrix3d& operation, double tolerance) const {
  const auto keeps_bond = [&](const Exchange& bond) {
    return nearly_equal<Eigen::Matrix3d>(bond.matrix, operation.transpose() * bond.matrix * operation, tolerance);
  };
  // Complex conjugation is the mirror y -> -y, and the rest is a rotation.
  const bool reverses_time = operation.determinant() < 0;
  const Eigen::Matrix3d rotation = operation * Eigen::Vector3d(1, reverses_time ? -1 : 1, 1).asDiagonal();
  const auto keeps_ion = [&](const Ion& ion) {
    if (ion.energy.isZero(0)) return true;
    const SiteOperator states = spin_matrices(ion.twice_spin).states_in(rotation);
    const SiteOperator turned = adjoint_product(states, adjoint_product(ion.energy, states));
    return nearly_equal(ion.energy, reverses_time ? SiteOperator(turned.conjugate()) : turned, tolerance);
  };
  return std::ranges::all_of(exchanges, keeps_bond) && std::ranges::all_of(ions, keeps_ion);
}

bool Hamiltonian::has_symmetry(const Eigen::Matrix3d& operation) const {
  constexpr double tolerance = 10 * negligible_entry;
  const auto keeps_g = [&](const Ion& ion) {
    return nearly_equal<Eigen::Matrix3d>(ion.g, operation.transpose() * ion.g * operation, tolerance);
  };
  return std::ranges::all_of(ions, keeps_g) && energy_has_symmetry(operation, tolerance);
}

bool Hamiltonian::conserves_moment(const Eigen::Vector3d& direction) const {
  // Whatever passes here must be dropped from the matrices, or their blocks would mix different moments.
  constexpr double tolerance = negligible_entry / 10;
  const Eigen::Vector3d axis = ions.front().g.transpose() * direction;
  const auto has_that_moment = [&](const Ion& ion) {
    return nearly_equal<Eigen::Vector3d>(axis, ion.g.transpose() * direction, tolerance);
  };
  // No finite symmetry has an angle of one radian.
  return std::ranges::all_of(ions, has_that_moment) &&
         (axis.isZero(0) || energy_has_symmetry(rotation_about(axis, 1), tolerance));
}

}  // namespace lcse
