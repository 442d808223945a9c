// The units of measurements, however they are spelled.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "formats/text/physical_unit.hpp"

namespace lcse::measurements {

enum class Quantity : std::uint8_t { chi, chi_t, inverse_chi, moment, effective_moment, heat, heat_over_t, intensity };

inline bool is_heat(std::optional<Quantity> quantity) {
  return quantity == Quantity::heat || quantity == Quantity::heat_over_t;
}

/// What a value refers to.
enum class Amount : std::uint8_t { mole, gram, sample };

/// A unit such as "1e-3 emu/mol", "cm3 K mol-1", "mol Oe/emu", "A m2/kg" or "mJ/mol K2".
struct Unit {
  double scale = 1;  ///< the number in front
  double size = 1;   ///< in emu, emu/Oe or J/K, per `amount`; for an inverse unit, that of its reciprocal
  Amount amount = Amount::sample;
  Entity entity = Entity::formula_unit;
  bool per_field = false;    ///< surely a susceptibility: cm3/mol and emu/Oe, but not emu/mol
  bool only_moment = false;  ///< surely a moment: A m2 and Bohr magnetons
  bool inverse = false;
  bool magnetons = false;
  bool heat = false;
  bool kelvin = false;  ///< that of chi T, or of C / T
};

std::optional<Unit> parse_unit(std::string_view text);

/// "arb. units" or "a.u."
bool is_arbitrary_unit(std::string_view text);

/// The quantity that a unit suggests where nothing else names one.
Quantity quantity_of(const Unit& unit);

/// "chi", "chiT", "1/chi", "moment", "mu_eff", "C", "C/T" or "intensity"
std::string_view name_of(Quantity quantity);
/// Names a moment that is to be read against the field.
inline constexpr std::string_view isotherms_name = "M(H)";
/// The quantity of one of those names.
std::optional<Quantity> quantity_called(const std::optional<std::string>& name);

struct TemperatureUnit {
  double factor = 1;
  double offset = 0;  ///< in K
};
std::optional<TemperatureUnit> parse_temperature_unit(std::string_view text);

/// One of a unit of field, in Oe.
std::optional<double> parse_field_unit(std::string_view text);

/// "kOe" for "koe".
std::string field_unit_name(std::string_view text);

/// One of a unit of wave number, in 1/angstrom.
std::optional<double> parse_wave_number_unit(std::string_view text);

/// A number with an optional unit, in Oe: "1000", "0.1 T".
std::optional<double> parse_field(std::string_view text);

/// A number with an optional unit, in mg: "7.2", "0.0072g".
std::optional<double> parse_mass(std::string_view text);

}  // namespace lcse::measurements
