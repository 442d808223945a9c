// The rotations of a crystal as exact matrices. In axes along its symmetry elements, every entry is 0, 1/2, sqrt(3)/2
// or 1, up to a sign.
#pragma once

#include <array>
#include <vector>

#include "model/crystal_lattice.hpp"

namespace lcse {

/// By rows.
using ExactRotation = std::array<std::array<Surd, 3>, 3>;

struct ExactRotations {
  /// x, y and z in the lattice's Cartesian frame. They differ from that frame only if it makes some entry irrational.
  std::array<Triple, 3> axes;
  bool turned = false;
  std::vector<ExactRotation> rotations;  ///< one for each motion
};

/// Throws InputError, without a place, if the cell is too distorted for its group.
ExactRotations exact_rotations(const std::vector<SiteMotion>& motions);

/// R M R^T. Spins are axial vectors, but the sign that a mirror gives them comes twice.
Matrix rotated(const Matrix& matrix, const ExactRotation& rotation);

/// Writes the vectors, positions and crystal axes in new axes.
void turn_to_axes(Lattice& lattice, const std::array<Triple, 3>& axes);

}  // namespace lcse
