#include "model/primitive_cell.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "model/geometry.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;

/// Short primitive vectors, as columns of fractional coordinates. A cell that is primitive already is kept.
Matrix3d primitive_basis(const std::set<SpaceGroupOperation>& group, const Matrix3d& axes) {
  std::vector<Vector3d> translations;
  int centrings = 0;
  for (const SpaceGroupOperation& operation : group) {
    if (!motion_of(operation).rotation.isIdentity()) continue;
    ++centrings;
    const Cell low(3, -1);
    Cell cell = low;
    do {
      translations.emplace_back(motion_of(operation).shift - Vector3d(cell[0], cell[1], cell[2]));
    } while (next_cell(cell, low, Cell(3, 1)));
  }
  if (centrings == 1) return Matrix3d::Identity();
  const auto rank = [&](const Vector3d& t) {
    return std::tuple(std::round(1e6 * (axes * t).norm()), -t[0], -t[1], -t[2]);
  };
  std::sort(translations.begin(), translations.end(), [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
  for (std::size_t k = 0; k < std::min<std::size_t>(translations.size(), 200); ++k) {
    for (std::size_t j = 0; j < k; ++j) {
      for (std::size_t i = 0; i < j; ++i) {
        Matrix3d basis;
        basis << translations[i], translations[j], translations[k];
        if (std::abs(basis.determinant() * centrings - 1) < 1e-6) return basis;
      }
    }
  }
  throw InputError("no primitive cell fits these centring translations; give the structure in a standard setting");
}

}  // namespace

Matrix3d as_columns(const std::array<Triple, 3>& vectors) {
  Matrix3d matrix;
  for (int i = 0; i < 3; ++i) matrix.col(i) = Vector3d(vectors[i].data());
  return matrix;
}

Motion motion_of(const SpaceGroupOperation& operation) {
  Motion motion;
  for (int i = 0; i < 3; ++i) {
    motion.shift[i] = static_cast<double>(operation.shift[i]) / SpaceGroupOperation::denominator;
    for (int j = 0; j < 3; ++j) {
      motion.rotation(i, j) = static_cast<double>(operation.rotation[i][j]) / SpaceGroupOperation::denominator;
    }
  }
  return motion;
}

void check_group(const Crystal& crystal) {
  if (!crystal.fits_cell()) {
    throw InputError(
        "the symmetry operations do not fit the cell's lengths and angles; check the space group's setting");
  }
  const std::set<SpaceGroupOperation> group(crystal.operations.begin(), crystal.operations.end());
  for (const SpaceGroupOperation& a : group) {
    for (const SpaceGroupOperation& b : group) {
      if (group.contains(a * b) && group.contains(SpaceGroupOperation::identity())) continue;
      throw InputError("the symmetry operations do not form a group; list them all, with the centring translations");
    }
  }
}

PrimitiveCell stated_cell(const Crystal& crystal) {
  check_group(crystal);
  const std::set<SpaceGroupOperation> group(crystal.operations.begin(), crystal.operations.end());
  const Matrix3d basis = primitive_basis(group, as_columns(crystal.axes));
  const Matrix3d to_primitive = basis.inverse();
  PrimitiveCell cell{as_columns(crystal.axes) * basis, {}, {}};
  std::set<decltype(SpaceGroupOperation::rotation)> rotations;
  for (const SpaceGroupOperation& operation : group) {
    if (!rotations.insert(operation.rotation).second) continue;
    const Motion given = motion_of(operation);
    const Motion motion{to_primitive * given.rotation * basis, to_primitive * given.shift};
    if (!(motion.rotation - motion.rotation.array().round().matrix()).isZero(1e-6)) {
      throw InputError("a symmetry operation does not map the lattice onto itself; list the centring translations too");
    }
    cell.motions.insert(motion.rotation.isIdentity(1e-9) ? cell.motions.begin() : cell.motions.end(), motion);
  }
  for (int i = 0; i < std::ssize(crystal.atoms); ++i) {
    const Atom& atom = crystal.atoms[i];
    if (atom.magnetic) cell.atoms.emplace_back(i, to_primitive * Vector3d(atom.position.data()));
  }
  return cell;
}

}  // namespace lcse
