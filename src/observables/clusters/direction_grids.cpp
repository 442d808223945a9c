#include "observables/clusters/direction_grids.hpp"

#include <Eigen/Geometry>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

namespace lcse {
namespace {

/// The weight of the polar angle pi * ring / steps in the mean over cos(angle).
double ring_weight(int ring, int steps) {
  double sum = 1;
  for (int k = 1; 2 * k <= steps; ++k) {
    sum -= (2 * k == steps ? 1 : 2) * std::cos(2 * std::numbers::pi * k * ring / steps) / (4 * k * k - 1);
  }
  return (ring % steps == 0 ? 0.5 : 1) * sum / steps;
}

}  // namespace

DirectionGrids::DirectionGrids(const Hamiltonian& hamiltonian, const std::vector<std::array<double, 3>>& axes)
    : planar_(axes.size() == 2), single_(axes.size() == 1) {
  if (single_ || planar_) frame_.col(0) = Eigen::Vector3d(axes[0].data());
  if (single_) return;
  // No finite symmetry has an angle of one radian.
  const auto is_axis = [&](const Eigen::Vector3d& axis) { return hamiltonian.has_symmetry(rotation_about(axis, 1)); };
  if (planar_) {
    frame_.col(1) = Eigen::Vector3d(axes[1].data());
    frame_.col(2) = frame_.col(0).cross(frame_.col(1));
    single_ = is_axis(frame_.col(2));
  }
  for (int pole = 0; pole < 3 && !planar_; ++pole) {
    if (!is_axis(Eigen::Vector3d::Unit(pole))) continue;
    single_ = std::exchange(axial_, true);
    for (int column = 0; column < 3; ++column) frame_.col(column) = Eigen::Vector3d::Unit((pole + 1 + column) % 3);
  }
  if (!single_) find_motions(hamiltonian);
}

void DirectionGrids::find_motions(const Hamiltonian& hamiltonian) {
  for (const bool flips : {false, true}) {
    for (const int sign : {1, -1}) {
      for (int turn = 0; turn < (axial_ ? 1 : 12); ++turn) {
        const Eigen::Matrix3d operation = rotation_about({0, 0, 1}, std::numbers::pi * turn / 6) *
                                          Eigen::Vector3d(1, sign, flips ? -1 : 1).asDiagonal();
        if (hamiltonian.has_symmetry(frame_ * operation * frame_.transpose())) motions_.push_back({flips, sign, turn});
      }
    }
  }
}

std::vector<GridDirection> DirectionGrids::grid(int level) const {
  if (single_) return {{frame_.col(0), 1}};
  // Angles are whole numbers of these parts, so that equal directions have equal coordinates.
  constexpr int half_circle = 3 << 10;
  constexpr int circle = 2 * half_circle;
  const int steps = 1 << level;
  const int azimuths = axial_ ? 1 : planar_ ? 2 * steps : 3 * steps / 2;
  // From 0, six azimuths would all lie on the crests of cos(6 phi), which trigonal and hexagonal sites have.
  const int start = level < 2 || axial_ || planar_ ? 0 : circle / 24;
  std::map<std::pair<int, int>, double> weights;
  for (int ring = 0; ring <= (planar_ ? 0 : steps); ++ring) {
    const int polar = planar_ ? half_circle / 2 : ring * half_circle / steps;
    for (int step = 0; step < azimuths; ++step) {
      std::pair first(circle, circle);
      for (const Motion& motion : motions_) {
        const int azimuth =
            (2 * circle + motion.sign * (start + step * circle / azimuths) + motion.turn * circle / 12) % circle;
        first = std::min(first, {motion.flips ? half_circle - polar : polar, polar % half_circle == 0 ? 0 : azimuth});
      }
      weights[first] += (planar_ ? 1 : ring_weight(ring, steps)) / azimuths;
    }
  }
  std::vector<GridDirection> directions;
  for (const auto& [angles, weight] : weights) {
    const double polar = std::numbers::pi * angles.first / half_circle;
    const double azimuth = std::numbers::pi * angles.second / half_circle;
    Eigen::Vector3d direction(std::sin(polar) * std::cos(azimuth), std::sin(polar) * std::sin(azimuth),
                              std::cos(polar));
    for (double& component : direction) component = std::abs(component) < negligible_entry ? 0 : component;
    directions.push_back({frame_ * direction, weight});
  }
  return directions;
}

}  // namespace lcse
