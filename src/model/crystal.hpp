// From a crystal structure to the lattice of its magnetic atoms.
#pragma once

#include <array>
#include <string>
#include <tuple>
#include <vector>

namespace lcse {

struct Lattice;

/// Takes fractional coordinates x to rotation * x + shift / 24.
struct SpaceGroupOperation {
  static constexpr int denominator = 24;

  std::array<std::array<int, 3>, 3> rotation{};
  std::array<int, 3> shift{};  ///< each from 0 to 23

  bool operator<(const SpaceGroupOperation& other) const {
    return std::tie(rotation, shift) < std::tie(other.rotation, other.shift);
  }
};

struct Atom {
  std::string label;
  std::string element;
  std::array<double, 3> position{};  ///< fractional; NaN if the file gives none
  double occupancy = 1;
};

struct Crystal {
  std::array<std::array<double, 3>, 3> axes{};  ///< a, b and c, Cartesian, in angstroms
  std::vector<SpaceGroupOperation> operations;  ///< all of them, with the centring translations
  std::vector<Atom> atoms;                      ///< of the asymmetric unit
};

/// The atoms in a primitive cell, with bonds up to `cutoff`. Bonds share a coupling only if the space group maps one
/// onto the other; the couplings are J1, J2, ... by length. Throws InputError without a place.
Lattice crystal_lattice(const Crystal& crystal, double cutoff);

}  // namespace lcse
