// A crystal structure as a file gives it: a cell, a space group and the atoms of the asymmetric unit.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

namespace lcse {

using Triple = std::array<double, 3>;

/// Takes fractional coordinates x to (rotation * x + shift) / denominator. In a centred cell even the rotation can hold
/// fractions: a third of a turn is (-x/2 - 3y/2, x/2 - y/2, z) in the rectangular cell of a hexagonal lattice.
struct SpaceGroupOperation {
  static constexpr std::int64_t denominator = 1441440;  ///< a multiple of 1 to 16, and of 24, 32 and 48

  std::array<std::array<std::int64_t, 3>, 3> rotation{};
  std::array<std::int64_t, 3> shift{};  ///< each from 0 to below the denominator

  static SpaceGroupOperation identity();
  [[nodiscard]] Triple operator()(const Triple& x) const;
  bool operator<(const SpaceGroupOperation& other) const {
    return std::tie(rotation, shift) < std::tie(other.rotation, other.shift);
  }
};

using Operations = std::vector<SpaceGroupOperation>;

/// First b and then a, up to whole cells.
SpaceGroupOperation operator*(const SpaceGroupOperation& a, const SpaceGroupOperation& b);

struct Atom {
  std::string label;
  std::string element;
  Triple position{};  ///< fractional; NaN if the file gives none
  double occupancy = 1;
  std::optional<int> charge{};  ///< the oxidation state
  int multiplicity = 0;         ///< as the file states it, or 0
  bool magnetic = false;
  int variety = 0;  ///< atoms that differ in this are never equivalent, as those with unlike moments are not

  [[nodiscard]] bool has_position() const;
  /// "Cu2+", or "" if the charge is not known.
  [[nodiscard]] std::string ion() const;
};

struct Crystal {
  /// Images that are closer than this many angstroms are one atom on a special position.
  static constexpr double same_place = 0.15;

  std::array<Triple, 3> axes{};  ///< a, b and c, Cartesian, in angstroms
  Operations operations;         ///< all of them, with the centring translations
  std::vector<Atom> atoms;

  /// In angstroms, between the nearest copies of two fractional positions that are close.
  [[nodiscard]] double distance(const Triple& a, const Triple& b) const;
  /// The distinct images of a position in the cell. Rounded coordinates such as 0.333 move onto their special position.
  [[nodiscard]] std::vector<Triple> orbit(const Triple& position) const;
  /// Whether every operation keeps lengths and angles.
  [[nodiscard]] bool fits_cell() const;
};

}  // namespace lcse
