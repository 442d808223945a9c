#include "model/crystal_lattice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "model/couplings.hpp"
#include "model/neighbours.hpp"
#include "model/primitive_cell.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"

namespace lcse {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;

constexpr double closest_atoms = 0.7;  // angstroms: no two whole atoms are closer

Cell nearest_cell(const Vector3d& x) {
  return {static_cast<int>(std::lround(x[0])), static_cast<int>(std::lround(x[1])),
          static_cast<int>(std::lround(x[2]))};
}

/// Every image of the magnetic atoms in the primitive cell.
class MagneticSites {
 public:
  MagneticSites(const Crystal& crystal, const PrimitiveCell& cell)
      : crystal_(crystal), cell_(cell), same_place_(std::max(Crystal::same_place, cell.noise)) {
    for (const auto& [atom, position] : cell.atoms) add_orbit(atom, position);
  }

  /// Without bonds. Sites that share a label are numbered: Cu1_1, Cu1_2.
  [[nodiscard]] CrystalLattice lattice() const {
    CrystalLattice result{{}, atoms_, {}, cell_.space_group};
    for (const auto& vector : cell_.vectors.colwise())
      result.lattice.vectors.emplace_back(vector.begin(), vector.end());
    result.lattice.axes = crystal_.axes;
    std::multiset<std::string> labels;
    for (const int atom : atoms_) labels.insert(crystal_.atoms[atom].label);
    std::set<std::string> taken(labels.begin(), labels.end());
    for (std::size_t i = 0; i < positions_.size(); ++i) {
      const Atom& atom = crystal_.atoms[atoms_[i]];
      std::string name = atom.label;
      if (labels.count(name) > 1) {
        for (int n = 1; !taken.insert(name).second; ++n) name = fmt::format("{}_{}", atom.label, n);
      }
      const Vector3d position = cell_.vectors * positions_[i];
      result.lattice.sites.push_back({.name = name, .position = {position.begin(), position.end()}, .ion = atom.ion()});
    }
    for (const Motion& motion : cell_.motions) result.motions.push_back(on_sites(motion));
    return result;
  }

 private:
  /// What is left of a displacement after taking away whole cells.
  static Vector3d residue(const Vector3d& x) { return x - x.array().round().matrix(); }
  [[nodiscard]] double distance(const Vector3d& a, const Vector3d& b) const {
    return (cell_.vectors * residue(a - b)).norm();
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
    for (const Motion& motion : cell_.motions) {
      if (distance(motion(x), x) >= same_place_) continue;
      sum += residue(motion(x) - x);
      ++count;
    }
    return x + sum / std::max(count, 1);
  }

  void add_orbit(int atom, const Vector3d& given) {
    const Vector3d x = symmetrised(given);
    const int first = static_cast<int>(positions_.size());
    for (const Motion& motion : cell_.motions) {
      const Vector3d image = motion(x);
      if (site_near(image, cell_.noise) >= first) continue;
      if (const int other = site_near(image, closest_atoms); other >= 0) {
        throw InputError(fmt::format(
            "'{}' lies {:.2f} angstrom from an image of '{}', so the site is split, shared or listed "
            "twice; a series needs one whole spin on each site, so edit the file to one ordered structure",
            crystal_.atoms[atom].label, distance(image, positions_[other]), crystal_.atoms[atoms_[other]].label));
      }
      if (positions_.size() == limits::sites) {
        throw InputError(
            fmt::format("the primitive cell is past the limit of {} magnetic sites; choose fewer", limits::sites));
      }
      positions_.emplace_back(image - (image.array() + 1e-9).floor().matrix());
      atoms_.push_back(atom);
    }
  }

  [[nodiscard]] SiteMotion on_sites(const Motion& motion) const {
    SiteMotion result;
    const Matrix3d cartesian = cell_.vectors * motion.rotation * cell_.vectors.inverse();
    for (int i = 0; i < 3; ++i) {
      result.rotation[i] = {cartesian(i, 0), cartesian(i, 1), cartesian(i, 2)};
      result.on_cells[i] = nearest_cell(motion.rotation.row(i));
    }
    for (const Vector3d& position : positions_) {
      const int site = site_near(motion(position), same_place_);
      if (site < 0) throw InputError("the symmetry operations do not map the atoms onto each other; check the cell");
      result.sites.push_back(site);
      result.cells.push_back(nearest_cell(motion(position) - positions_[site]));
    }
    return result;
  }

  const Crystal& crystal_;
  const PrimitiveCell& cell_;
  double same_place_;
  std::vector<Vector3d> positions_;
  std::vector<int> atoms_;
};

}  // namespace

Bond SiteMotion::operator()(const Bond& bond) const {
  Bond image{sites[bond.from], sites[bond.to], cells[bond.to]};
  for (int i = 0; i < 3; ++i) {
    std::int64_t offset = std::int64_t{image.cell[i]} - cells[bond.from][i];
    for (int j = 0; j < 3; ++j) offset += std::int64_t{on_cells[i][j]} * bond.cell[j];
    if (std::abs(offset) > limits::cell_offset)
      throw InputError("the cell is too slanted; give the structure in a standard setting");
    image.cell[i] = static_cast<int>(offset);
  }
  return image;
}

CrystalLattice crystal_lattice(const Crystal& crystal, double cutoff, std::optional<double> tolerance) {
  const PrimitiveCell cell = tolerance ? searched_cell(crystal, *tolerance) : stated_cell(crystal);
  CrystalLattice result = MagneticSites(crystal, cell).lattice();
  Lattice& lattice = result.lattice;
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
    std::set<BondKey> orbit;
    for (const SiteMotion& motion : result.motions) orbit.insert(key_of(motion(pair.bond)));
    for (const auto& [from, to, offset] : orbit) {
      if (seen.emplace(from, to, offset).second) lattice.bonds.push_back({from, to, offset, coupling});
    }
    ++coupling;
  }
  number_couplings(lattice);
  return result;
}

}  // namespace lcse
