// Finds the space group of a structure with spglib (A. Togo and others, github.com/spglib/spglib).
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <set>

#include "model/primitive_cell.hpp"
#include "support/error.hpp"

extern "C" {
#include <spglib.h>
}

namespace lcse {
namespace {

constexpr std::size_t most_searched_atoms = 5000;

/// A place in the cell, which atoms with partial occupancies may share.
struct Place {
  Triple position;
  std::string contents;
  int magnetic_atom = -1;
};

std::vector<Place> places_in_cell(const Crystal& crystal, double tolerance) {
  std::vector<Place> places;
  std::vector<std::multiset<std::string>> contents;
  std::size_t count = 0;
  for (int number = 0; number < std::ssize(crystal.atoms); ++number) {
    const Atom& atom = crystal.atoms[number];
    if (!atom.has_position()) continue;
    for (const Triple& position : crystal.orbit(atom.position)) {
      if (++count > most_searched_atoms) {
        throw InputError(
            fmt::format("the search for symmetry has a limit of {} atoms; use a smaller cell", most_searched_atoms));
      }
      const auto near = [&](const Place& place) { return crystal.distance(place.position, position) < 2 * tolerance; };
      const std::size_t place = std::ranges::find_if(places, near) - places.begin();
      if (place == places.size()) {
        places.push_back({position, ""});
        contents.emplace_back();
      }
      if (atom.magnetic && places[place].magnetic_atom >= 0) {
        throw InputError(fmt::format("'{}' lies on an image of '{}', so the site is shared or listed twice; keep one",
                                     atom.label, crystal.atoms[places[place].magnetic_atom].label));
      }
      if (atom.magnetic) places[place].magnetic_atom = number;
      contents[place].insert(
          fmt::format("{} {} {:.2f} {} {};", atom.element, atom.ion(), atom.occupancy, atom.magnetic, atom.variety));
    }
  }
  for (std::size_t i = 0; i < places.size(); ++i) {
    for (const std::string& part : contents[i]) places[i].contents += part;
  }
  return places;
}

using SymmetryData = std::unique_ptr<SpglibDataset, decltype(&spg_free_dataset)>;

SymmetryData search(const Eigen::Matrix3d& vectors, const std::vector<Place>& places, double tolerance) {
  double lattice[3][3];  // NOLINT(modernize-avoid-c-arrays): spglib's types
  for (int entry = 0; entry < 9; ++entry) lattice[entry / 3][entry % 3] = vectors(entry / 3, entry % 3);
  const auto positions = std::make_unique<double[][3]>(places.size());  // NOLINT(modernize-avoid-c-arrays)
  std::vector<int> types(places.size());
  std::map<std::string, int> numbers;
  for (std::size_t i = 0; i < places.size(); ++i) {
    std::ranges::copy(places[i].position, positions[i]);
    types[i] = numbers.emplace(places[i].contents, static_cast<int>(numbers.size())).first->second;
  }
  SymmetryData data(spg_get_dataset(lattice, positions.get(), types.data(), static_cast<int>(places.size()), tolerance),
                    spg_free_dataset);
  if (!data || data->spacegroup_number == 0) {
    throw InputError(fmt::format("no space group was found with a tolerance of {:g} angstrom; try another", tolerance));
  }
  return data;
}

/// One place for each set that translations join, at their mean position. `basis` takes positions to the new cell.
std::vector<Place> folded(const std::vector<Place>& places, const SpglibDataset& data, const Eigen::Matrix3d& basis) {
  std::map<int, std::vector<const Place*>> copies;
  for (std::size_t i = 0; i < places.size(); ++i) copies[data.mapping_to_primitive[i]].push_back(&places[i]);
  std::vector<Place> result;
  result.reserve(copies.size());
  for (const auto& [number, alike] : copies) {
    const Eigen::Vector3d first = basis * Eigen::Vector3d(alike.front()->position.data());
    Eigen::Vector3d mean = first;
    for (const Place* place : alike) {
      const Eigen::Vector3d offset = basis * Eigen::Vector3d(place->position.data()) - first;
      mean += (offset - offset.array().round().matrix()) / alike.size();
    }
    result.push_back({{mean[0], mean[1], mean[2]}, alike.front()->contents, alike.front()->magnetic_atom});
  }
  return result;
}

/// The shortest vectors that spglib found, made to divide the crystal's cell exactly.
Eigen::Matrix3d primitive_vectors(const SpglibDataset& data, const Eigen::Matrix3d& axes) {
  const Eigen::Matrix3d found =
      Eigen::Matrix3d::NullaryExpr([&](Eigen::Index i, Eigen::Index j) { return data.primitive_lattice[i][j]; });
  const Eigen::Matrix3d multiples = (found.inverse() * axes).array().round();
  return std::abs(multiples.determinant()) < 1.5 ? axes : Eigen::Matrix3d(axes * multiples.inverse());
}

}  // namespace

// The search is made twice, because a supercell can hide rotations that do not map it onto itself.
PrimitiveCell searched_cell(const Crystal& crystal, double tolerance) {
  check_group(crystal);
  const Eigen::Matrix3d axes = as_columns(crystal.axes);
  std::vector<Place> places = places_in_cell(crystal, tolerance);
  SymmetryData data = search(axes, places, tolerance);
  PrimitiveCell cell{primitive_vectors(*data, axes), {}, {}, std::max(2 * tolerance, 1e-4)};
  if (cell.vectors != axes) {
    places = folded(places, *data, cell.vectors.inverse() * axes);
    data = search(cell.vectors, places, tolerance);
  }
  cell.space_group =
      fmt::format("{} (number {})", static_cast<const char*>(data->international_symbol), data->spacegroup_number);
  for (int n = 0; n < data->n_operations; ++n) {
    const auto entry = [&](Eigen::Index i, Eigen::Index j) { return 1.0 * data->rotations[n][i][j]; };
    const Motion motion{Eigen::Matrix3d::NullaryExpr(entry), Eigen::Vector3d(data->translations[n])};
    const bool stays =
        motion.rotation.isIdentity() && (motion.shift - motion.shift.array().round().matrix()).isZero(1e-6);
    cell.motions.insert(stays ? cell.motions.begin() : cell.motions.end(), motion);
  }
  std::set<int> kinds;
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (places[i].magnetic_atom < 0 || !kinds.insert(data->equivalent_atoms[i]).second) continue;
    cell.atoms.emplace_back(places[i].magnetic_atom, Eigen::Vector3d(places[i].position.data()));
  }
  return cell;
}

}  // namespace lcse
