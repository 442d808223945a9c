#include "model/exact_rotations.hpp"

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

#include "model/primitive_cell.hpp"
#include "model/terms.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;

std::optional<Surd> exact_entry(double value, double tolerance) {
  const int sign = value < 0 ? -1 : 1;
  for (const Surd& size : {Surd{0}, Surd{Rational(1, 2)}, Surd{0, Rational(1, 2)}, Surd{1}}) {
    if (std::abs(size.value() - std::abs(value)) < tolerance) return size * Surd{sign};
  }
  return std::nullopt;
}

/// Empty unless every rotation is exact in the frame whose axes are the columns of `frame`.
std::vector<ExactRotation> rotations_in(const Matrix3d& frame, const std::vector<SiteMotion>& motions,
                                        double tolerance) {
  std::vector<ExactRotation> rotations(motions.size());
  for (std::size_t n = 0; n < motions.size(); ++n) {
    const Matrix3d rotation = frame.transpose() * as_columns(motions[n].rotation).transpose() * frame;
    for (int entry = 0; entry < 9; ++entry) {
      const std::optional<Surd> exact = exact_entry(rotation(entry / 3, entry % 3), tolerance);
      if (!exact) return {};
      rotations[n][entry / 3][entry % 3] = *exact;
    }
  }
  return rotations;
}

struct TurnAxis {
  int fold;
  Vector3d direction;
};

/// The axes of the rotations, the highest first. A mirror counts as the half turn about its normal.
std::vector<TurnAxis> turn_axes(const std::vector<SiteMotion>& motions) {
  std::vector<TurnAxis> axes;
  for (const SiteMotion& motion : motions) {
    Matrix3d turn = as_columns(motion.rotation).transpose();
    if (turn.determinant() < 0) turn = -turn;
    const double cosine = std::clamp(std::round(turn.trace() - 1) / 2, -1.0, 1.0);
    if (cosine == 1) continue;
    // R + R^T - 2 cos(angle) is a multiple of n n^T.
    const Matrix3d projector = turn + turn.transpose() - 2 * cosine * Matrix3d::Identity();
    Eigen::Index longest = 0;
    projector.diagonal().maxCoeff(&longest);
    axes.push_back(
        {static_cast<int>(std::lround(2 * std::numbers::pi / std::acos(cosine))), projector.col(longest).normalized()});
  }
  std::ranges::stable_sort(axes, std::greater(), &TurnAxis::fold);
  return axes;
}

/// z is the main axis, and x the next at right angles to it. The body diagonals of a cube do not count.
Matrix3d symmetry_frame(const std::vector<SiteMotion>& motions) {
  std::vector<TurnAxis> axes = turn_axes(motions);
  if (std::ranges::count(axes, 3, &TurnAxis::fold) >= 8)
    std::erase_if(axes, [](const TurnAxis& axis) { return axis.fold == 3; });
  if (axes.empty()) return Matrix3d::Identity();
  const Vector3d z = axes.front().direction;
  const auto across =
      std::ranges::find_if(axes, [&](const TurnAxis& axis) { return std::abs(axis.direction.dot(z)) < 0.1; });
  const Vector3d rough = across != axes.end()   ? across->direction
                         : std::abs(z[0]) < 0.9 ? Vector3d::UnitX()
                                                : Vector3d::UnitY();
  const Vector3d x = (rough - rough.dot(z) * z).normalized();
  Matrix3d frame;
  frame << x, z.cross(x), z;
  return frame;
}

}  // namespace

ExactRotations exact_rotations(const std::vector<SiteMotion>& motions) {
  Matrix3d frame = Matrix3d::Identity();
  ExactRotations result{{}, false, rotations_in(frame, motions, 2e-3)};
  if (result.rotations.empty()) {
    frame = symmetry_frame(motions);
    result = {{}, !frame.isIdentity(1e-9), rotations_in(frame, motions, 0.06)};
  }
  if (result.rotations.empty())
    throw InputError("the cell is too distorted for its space group; correct its lengths and angles");
  for (int i = 0; i < 3; ++i) result.axes[i] = {frame(0, i), frame(1, i), frame(2, i)};
  return result;
}

Matrix rotated(const Matrix& matrix, const ExactRotation& rotation) {
  Matrix result;
  for (int entry = 0; entry < 9; ++entry) {
    for (int old = 0; old < 9; ++old) {
      const Surd& left = rotation[entry / 3][old / 3];
      const Surd& right = rotation[entry % 3][old % 3];
      if (!left.is_zero() && !right.is_zero())
        add_form(result[entry / 3][entry % 3], left * right, matrix[old / 3][old % 3]);
    }
  }
  return result;
}

void turn_to_axes(Lattice& lattice, const std::array<Triple, 3>& axes) {
  const auto turn = [&](auto& point) {
    const Vector3d turned = as_columns(axes).transpose() * Vector3d(point.data());
    std::copy(turned.begin(), turned.end(), point.begin());
  };
  std::ranges::for_each(lattice.vectors, turn);
  std::ranges::for_each(lattice.sites, turn, &Site::position);
  if (lattice.axes) std::ranges::for_each(*lattice.axes, turn);
}

}  // namespace lcse
