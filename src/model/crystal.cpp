#include "model/crystal.hpp"

#include <fmt/core.h>

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "model/couplings.hpp"
#include "model/geometry.hpp"
#include "model/neighbours.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"

namespace lcse {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;

constexpr double same_place = 0.15;    // angstroms: images this close are one atom on a special position
constexpr double closest_atoms = 0.7;  // angstroms: no two whole atoms are closer

Matrix3d columns(const std::array<std::array<double, 3>, 3>& vectors) {
  Matrix3d matrix;
  for (int i = 0; i < 3; ++i) matrix.col(i) = Vector3d(vectors[i].data());
  return matrix;
}

Matrix3d rotation_of(const SpaceGroupOperation& operation) {
  return Matrix3d::NullaryExpr([&](Eigen::Index i, Eigen::Index j) { return 1.0 * operation.rotation[i][j]; });
}

Vector3d shift_of(const SpaceGroupOperation& operation) {
  return Vector3d(operation.shift[0], operation.shift[1], operation.shift[2]) / SpaceGroupOperation::denominator;
}

SpaceGroupOperation product(const SpaceGroupOperation& a, const SpaceGroupOperation& b) {
  SpaceGroupOperation result{{}, a.shift};
  for (int i = 0; i < 3; ++i) {
    for (int k = 0; k < 3; ++k) {
      for (int j = 0; j < 3; ++j) result.rotation[i][j] += a.rotation[i][k] * b.rotation[k][j];
      result.shift[i] += a.rotation[i][k] * b.shift[k];
    }
    result.shift[i] = (result.shift[i] % SpaceGroupOperation::denominator + SpaceGroupOperation::denominator) %
                      SpaceGroupOperation::denominator;
  }
  return result;
}

void check_group(const std::set<SpaceGroupOperation>& group, const Matrix3d& axes) {
  for (const SpaceGroupOperation& a : group) {
    const Matrix3d cartesian = axes * rotation_of(a) * axes.inverse();
    if (!(cartesian.transpose() * cartesian).isIdentity(0.02)) {
      throw InputError(
          "the symmetry operations do not fit the cell's lengths and angles; check the space group's setting");
    }
    for (const SpaceGroupOperation& b : group) {
      if (group.contains(product(a, b))) continue;
      throw InputError("the symmetry operations do not form a group; list them all, with the centring translations");
    }
  }
}

/// Short primitive vectors, as columns of fractional coordinates. A cell that is primitive already is kept.
Matrix3d primitive_basis(const std::set<SpaceGroupOperation>& group, const Matrix3d& axes) {
  std::vector<Vector3d> translations;
  int centrings = 0;
  for (const SpaceGroupOperation& operation : group) {
    if (!rotation_of(operation).isIdentity()) continue;
    ++centrings;
    const Cell low(3, -1);
    Cell cell = low;
    do {
      translations.emplace_back(shift_of(operation) - Vector3d(cell[0], cell[1], cell[2]));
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

/// The atoms and the symmetry, in the coordinates of a primitive cell.
class PrimitiveCell {
 public:
  explicit PrimitiveCell(const Crystal& crystal) {
    const std::set<SpaceGroupOperation> group(crystal.operations.begin(), crystal.operations.end());
    check_group(group, columns(crystal.axes));
    const Matrix3d basis = primitive_basis(group, columns(crystal.axes));
    const Matrix3d to_primitive = basis.inverse();
    vectors_ = columns(crystal.axes) * basis;
    std::set<std::array<std::array<int, 3>, 3>> rotations;
    for (const SpaceGroupOperation& operation : group) {
      if (!rotations.insert(operation.rotation).second) continue;
      const Motion motion{to_primitive * rotation_of(operation) * basis, to_primitive * shift_of(operation)};
      motions_.insert(motion.rotation.isIdentity(1e-9) ? motions_.begin() : motions_.end(), motion);
    }
    for (const Atom& atom : crystal.atoms) add_orbit(atom.label, to_primitive * Vector3d(atom.position.data()));
    for (Motion& motion : motions_) map_sites(motion);
  }

  /// Without bonds. Sites that share a label are numbered: Cu1_1, Cu1_2.
  [[nodiscard]] Lattice lattice() const {
    Lattice lattice;
    for (const auto& vector : vectors_.colwise()) lattice.vectors.emplace_back(vector.begin(), vector.end());
    std::set<std::string> taken(labels_.begin(), labels_.end());
    for (std::size_t i = 0; i < positions_.size(); ++i) {
      std::string name = labels_[i];
      if (std::count(labels_.begin(), labels_.end(), name) > 1) {
        for (int n = 1; !taken.insert(name).second; ++n) name = fmt::format("{}_{}", labels_[i], n);
      }
      const Vector3d position = vectors_ * positions_[i];
      lattice.sites.push_back({name, {position.begin(), position.end()}});
    }
    return lattice;
  }

  [[nodiscard]] std::set<BondKey> equivalent_bonds(const Bond& bond) const {
    std::set<BondKey> orbit;
    for (const Motion& motion : motions_) {
      const auto& [from, from_cell] = motion.images[bond.from];
      const auto& [to, to_cell] = motion.images[bond.to];
      const Vector3d offset =
          motion.rotation * Vector3d(bond.cell[0], bond.cell[1], bond.cell[2]) + to_cell - from_cell;
      Cell cell;
      for (const double x : offset) cell.push_back(static_cast<int>(std::lround(x)));
      orbit.insert(key_of({from, to, cell}));
    }
    return orbit;
  }

 private:
  struct Motion {
    Matrix3d rotation;
    Vector3d shift;
    std::vector<std::pair<int, Vector3d>> images{};  // the site and cell that each site moves to

    [[nodiscard]] Vector3d operator()(const Vector3d& x) const { return rotation * x + shift; }
  };

  /// What is left of a displacement after taking away whole cells.
  static Vector3d residue(const Vector3d& x) { return x - x.array().round().matrix(); }
  [[nodiscard]] double distance(const Vector3d& a, const Vector3d& b) const {
    return (vectors_ * residue(a - b)).norm();
  }

  [[nodiscard]] int site_near(const Vector3d& x, double within) const {
    const auto near = [&](const Vector3d& position) { return distance(x, position) < within; };
    const auto found = std::find_if(positions_.begin(), positions_.end(), near);
    return found == positions_.end() ? -1 : static_cast<int>(found - positions_.begin());
  }

  /// Moves rounded coordinates such as 0.333 onto their special position.
  [[nodiscard]] Vector3d symmetrised(const Vector3d& x) const {
    Vector3d sum = Vector3d::Zero();
    int count = 0;
    for (const Motion& motion : motions_) {
      if (distance(motion(x), x) >= same_place) continue;
      sum += residue(motion(x) - x);
      ++count;
    }
    return x + sum / std::max(count, 1);
  }

  void add_orbit(const std::string& label, const Vector3d& given) {
    const Vector3d x = symmetrised(given);
    const int first = static_cast<int>(positions_.size());
    for (const Motion& motion : motions_) {
      const Vector3d image = motion(x);
      if (site_near(image, 1e-4) >= first) continue;
      if (const int other = site_near(image, closest_atoms); other >= 0) {
        throw InputError(
            fmt::format("'{}' lies {:.2f} angstrom from an image of '{}', so the site is split, shared or listed "
                        "twice; a series needs one whole spin on each site, so edit the file to one ordered structure",
                        label, distance(image, positions_[other]), labels_[other]));
      }
      if (positions_.size() == limits::sites) {
        throw InputError(
            fmt::format("the primitive cell is past the limit of {} magnetic sites; choose fewer", limits::sites));
      }
      positions_.emplace_back(image - (image.array() + 1e-9).floor().matrix());
      labels_.push_back(label);
    }
  }

  void map_sites(Motion& motion) const {
    for (const Vector3d& position : positions_) {
      const int site = site_near(motion(position), same_place);
      if (site < 0) throw InputError("the symmetry operations do not map the atoms onto each other; check the cell");
      motion.images.emplace_back(site, motion(position) - positions_[site]);
    }
  }

  Matrix3d vectors_;
  std::vector<Motion> motions_;  // one for each rotation, the identity first
  std::vector<Vector3d> positions_;
  std::vector<std::string> labels_;
};

}  // namespace

Lattice crystal_lattice(const Crystal& crystal, double cutoff) {
  const PrimitiveCell cell(crystal);
  Lattice lattice = cell.lattice();
  std::vector<Neighbours> pairs = neighbours_within(lattice, cutoff);
  if (pairs.size() > limits::bonds) {
    throw InputError(
        fmt::format("{} bonds are past the limit of {} in a cell; lower the cutoff", pairs.size(), limits::bonds));
  }
  // Rounding keeps the names of equally long couplings the same on every machine.
  const auto rank = [](const Neighbours& pair) {
    return std::pair(std::round(1e6 * pair.distance), key_of(pair.bond));
  };
  std::sort(pairs.begin(), pairs.end(), [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
  std::set<BondKey> seen;
  int coupling = 0;
  for (const Neighbours& pair : pairs) {
    if (seen.contains(key_of(pair.bond))) continue;
    for (const auto& [from, to, offset] : cell.equivalent_bonds(pair.bond)) {
      if (seen.emplace(from, to, offset).second) lattice.bonds.push_back({from, to, offset, coupling});
    }
    ++coupling;
  }
  number_couplings(lattice);
  return lattice;
}

}  // namespace lcse
