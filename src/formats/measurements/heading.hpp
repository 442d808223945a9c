// What the heading of a column says about it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "formats/measurements/conditions.hpp"
#include "formats/measurements/units.hpp"

namespace lcse::measurements {

enum class Role : std::uint8_t {
  other,
  temperature,
  field,
  data,
  error,
  drive,        ///< the amplitude of an AC field
  frequency,    ///< and its frequency
  rotation,     ///< the angle of the sample
  direction,    ///< in words such as "a" and "c"
  wave_number,  ///< Q
  angle,        ///< 2 theta
  spacing,      ///< d = 2 pi / Q
};

/// How surely a column holds what was measured.
enum class Origin : std::uint8_t {
  measured,  ///< "chi", "chi_mol corrected"
  unclear,   ///< its name has a word that we do not know
  computed,  ///< "chi fit", "chi_dia", "C_lattice"
};

struct Heading {
  std::string text;    ///< as written
  std::string name{};  ///< plainly spelled, without the unit and the conditions
  std::string unit{};  ///< plainly spelled; it may be one that we do not know
  Role role = Role::other;
  std::optional<Quantity> quantity{};  ///< of data or of an error, if the name gives it
  Origin origin = Origin::measured;
  bool alternating = false;  ///< an AC response, such as m'
  Conditions conditions{};
  bool described = false;  ///< by the user
};

Heading parse_heading(std::string_view text, DecimalMark mark = DecimalMark::unknown);

/// The same for a cell that only labels a column, where any bare number may be a condition.
Heading parse_label(std::string_view text, DecimalMark mark = DecimalMark::unknown);

/// Whether a name does more to its quantity than those that we know, as "1000 chi", "chi/4pi" and "1000/T" do.
bool has_arithmetic(const Heading& heading);

/// Whether it holds T^2, against which C / T is often tabulated.
bool is_squared(const Heading& heading);

/// Whether the user's description of a column says to leave it out.
bool is_ignored(std::string_view description);

/// The quantity that the name gives, or else the unit.
std::optional<Quantity> quantity_under(const Heading& heading);

/// Whether it is a column that values are measured against.
bool is_abscissa(const Heading& heading);

/// Which of the Miller indices h, k and l it could be, from 0. Only all three together tell.
std::optional<std::size_t> miller_index(const Heading& heading);

}  // namespace lcse::measurements
