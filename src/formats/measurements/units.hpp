// The units of magnetic measurements, however they are spelled.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace lcse::measurements {

enum class Quantity : std::uint8_t { chi, chi_t, inverse_chi, moment };

/// What a value refers to.
enum class Amount : std::uint8_t { mole, gram, sample };

/// A unit of susceptibility or of moment, such as "1e-3 emu/mol", "cm3 K mol-1", "mol Oe/emu" or "A m2/kg".
struct Unit {
  double scale = 1;   ///< the number in front
  double to_emu = 1;  ///< to emu, per Oe if `per_field`, and per `amount`; for an inverse unit, of its reciprocal
  Amount amount = Amount::sample;
  bool per_field = false;    ///< surely a susceptibility: cm3/mol and emu/Oe, but not emu/mol
  bool only_moment = false;  ///< surely a moment: A m2 and Bohr magnetons
  bool inverse = false;
  bool kelvin = false;
};

/// Lower-case ASCII for what people write with Greek letters, superscripts or LaTeX.
std::string plain_spelling(std::string_view text);

std::optional<Unit> parse_unit(std::string_view text);

/// The quantity that a unit suggests where nothing else names one.
Quantity quantity_of(const Unit& unit);

/// "chi", "chiT", "1/chi" or "moment"
std::string_view name_of(Quantity quantity);

struct TemperatureUnit {
  double factor = 1;
  double offset = 0;  ///< in K
};
std::optional<TemperatureUnit> parse_temperature_unit(std::string_view text);

/// One of a unit of field, in Oe.
std::optional<double> parse_field_unit(std::string_view text);

/// A number with an optional unit, in Oe: "1000", "0.1 T".
std::optional<double> parse_field(std::string_view text);

/// A number with an optional unit, in mg: "7.2", "0.0072g".
std::optional<double> parse_mass(std::string_view text);

}  // namespace lcse::measurements
