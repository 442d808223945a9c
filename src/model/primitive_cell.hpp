// A crystal's magnetic atoms and symmetry in the coordinates of a primitive cell. These functions throw InputError
// without a place.
#pragma once

#include <Eigen/LU>
#include <string>
#include <utility>
#include <vector>

#include "model/crystal.hpp"

namespace lcse {

/// Takes fractional coordinates x to rotation * x + shift.
struct Motion {
  Eigen::Matrix3d rotation;
  Eigen::Vector3d shift;

  [[nodiscard]] Eigen::Vector3d operator()(const Eigen::Vector3d& x) const { return rotation * x + shift; }
};

struct PrimitiveCell {
  Eigen::Matrix3d vectors;      ///< as columns, in the Cartesian frame of the crystal
  std::vector<Motion> motions;  ///< one for each rotation, the identity first
  /// One magnetic atom of each kind that the symmetry tells apart: its number in the crystal, and its position.
  std::vector<std::pair<int, Eigen::Vector3d>> atoms;
  double noise = 1e-4;        ///< angstroms by which equivalent positions may differ
  std::string space_group{};  ///< if it was searched for
};

Eigen::Matrix3d as_columns(const std::array<Triple, 3>& vectors);
Motion motion_of(const SpaceGroupOperation& operation);

/// With the crystal's own operations. A cell that is primitive already is kept.
PrimitiveCell stated_cell(const Crystal& crystal);

/// With the symmetry that spglib finds among all atoms, which may be `tolerance` angstroms off their ideal places.
PrimitiveCell searched_cell(const Crystal& crystal, double tolerance);

/// Refuses operations that are no group, or that do not fit the cell.
void check_group(const Crystal& crystal);

}  // namespace lcse
