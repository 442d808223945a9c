// Units, and numbers with units, in headings, comments, file names and options alike.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace lcse {

/// The powers of the base units erg, oersted, kelvin, mole, gram and angstrom. A moment is an energy per field, and a
/// volume counts as a susceptibility, which is an energy per field squared.
struct Dimension {
  int energy = 0;
  int field = 0;
  int temperature = 0;
  int mole = 0;
  int mass = 0;
  int length = 0;

  bool operator==(const Dimension&) const = default;
};

namespace dimensions {
inline constexpr Dimension field{.field = 1};
inline constexpr Dimension temperature{.temperature = 1};
inline constexpr Dimension mass{.mass = 1};
inline constexpr Dimension molar_mass{.mole = -1, .mass = 1};
inline constexpr Dimension length{.length = 1};
inline constexpr Dimension wave_number{.length = -1};
}  // namespace dimensions

/// What a mole is a mole of.
enum class Entity : std::uint8_t { formula_unit, ion, atom };

struct PhysicalUnit {
  double factor = 1;  ///< the number in front
  double size = 1;    ///< of the rest, in the base units
  Dimension dimension{};
  Entity entity = Entity::formula_unit;
  bool has_emu = false;  ///< which people write for both a moment and a susceptibility
  bool has_magneton = false;
};

/// A product of symbols with prefixes and powers, after an optional factor: "10^-3 emu/(mol Oe)", "mJ mol-Cu^-1 K^-2".
/// Letter case does not matter. Everything after a slash divides, as people mean it in "J/mol K".
std::optional<PhysicalUnit> parse_physical_unit(std::string_view text);

/// The size of a unit in the base units, if it has that dimension: 1e4 for "T" and for "10 kOe".
std::optional<double> size_of_unit(std::string_view text, const Dimension& dimension);

/// How the numbers around a text are written. It tells whether the comma of "90,000" groups thousands.
enum class DecimalMark : std::uint8_t { unknown, point, comma };

/// Takes a number off the front of a plainly spelled text, with its uncertainty: "1.8", "1p8", "9,0", "90 000",
/// "9*10^4", "25.0(1)" or "25 ± 0.1". The result is NaN if the digits could mean two things.
std::optional<double> take_number(std::string_view& plain, DecimalMark mark);

/// A whole text such as "0.1 T", in the base units. `bare` is the size of the unit that is meant if there is none.
std::optional<double> parse_measure(std::string_view text, const Dimension& dimension, double bare = 1);

}  // namespace lcse
