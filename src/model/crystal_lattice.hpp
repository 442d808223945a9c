// From a crystal structure to the lattice of its magnetic atoms. These functions throw InputError without a place.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "model/crystal.hpp"
#include "model/lattice.hpp"

namespace lcse {

/// What an operation of the space group does to a lattice.
struct SiteMotion {
  std::array<Triple, 3> rotation{};  ///< Cartesian, by rows
  std::array<Cell, 3> on_cells;      ///< the same in lattice vectors
  std::vector<int> sites;            ///< where each site of the home cell goes,
  std::vector<Cell> cells;           ///< and in which cell

  /// The ends of the bond's image.
  [[nodiscard]] Bond operator()(const Bond& bond) const;
};

struct CrystalLattice {
  Lattice lattice;
  std::vector<int> atoms;           ///< for each site, the crystal's atom that it is an image of
  std::vector<SiteMotion> motions;  ///< the identity first
  std::string space_group;          ///< if it was searched for
};

/// The magnetic atoms in a primitive cell, with bonds up to `cutoff`. Bonds share a coupling only if the space group
/// maps one onto the other; the couplings are J1, J2, ... by length. With a `tolerance` in angstroms, the group is
/// searched for among all atoms.
CrystalLattice crystal_lattice(const Crystal& crystal, double cutoff, std::optional<double> tolerance = {});

}  // namespace lcse
