#include "formats/measurements/units.hpp"

#include <algorithm>
#include <array>
#include <boost/algorithm/string/replace.hpp>
#include <cmath>

#include "formats/text/spelling.hpp"

namespace lcse::measurements {
namespace {

constexpr std::array quantity_spellings{"chi", "chiT", "1/chi", "moment", "mu_eff", "C", "C/T", "intensity"};

}  // namespace

std::optional<Unit> parse_unit(std::string_view text) {
  const std::optional<PhysicalUnit> parsed = parse_physical_unit(text);
  if (!parsed) return std::nullopt;
  const Dimension& powers = parsed->dimension;
  const int fields = -powers.field * powers.energy;
  const int kelvins = std::abs(powers.temperature);  // people put the K of chi T on either side of the bar
  const bool heat = fields == 0 && powers.energy == 1 && (kelvins == 1 || kelvins == 2);
  const bool magnetic = std::abs(powers.energy) == 1 && (fields == 1 || fields == 2) && kelvins <= 1;
  if ((!heat && !magnetic) || powers.length != 0 || std::abs(powers.mole) + std::abs(powers.mass) > 1)
    return std::nullopt;
  if (heat && (parsed->has_emu || parsed->has_magneton)) return std::nullopt;
  return Unit{.scale = parsed->factor,
              .size = std::pow(parsed->size, powers.energy) * (heat ? 1e-7 : 1),
              .amount = powers.mole != 0   ? Amount::mole
                        : powers.mass != 0 ? Amount::gram
                                           : Amount::sample,
              .entity = parsed->entity,
              .per_field = fields == 2,
              .only_moment = magnetic && !parsed->has_emu && (fields == 1 || parsed->has_magneton),
              .inverse = powers.energy < 0,
              .magnetons = parsed->has_magneton,
              .heat = heat,
              .kelvin = kelvins == (heat ? 2 : 1)};
}

bool is_arbitrary_unit(std::string_view text) {
  std::string plain = plain_spelling(text);
  std::erase_if(plain, [](char c) { return !is_small_letter(c); });
  return plain.starts_with("arb") || plain == "au";
}

Quantity quantity_of(const Unit& unit) {
  if (unit.heat) return unit.kelvin ? Quantity::heat_over_t : Quantity::heat;
  if (unit.inverse) return Quantity::inverse_chi;
  if (unit.kelvin) return Quantity::chi_t;
  return !unit.per_field && (unit.only_moment || unit.amount == Amount::sample) ? Quantity::moment : Quantity::chi;
}

std::string_view name_of(Quantity quantity) { return quantity_spellings.at(static_cast<std::size_t>(quantity)); }

std::optional<Quantity> quantity_called(const std::optional<std::string>& name) {
  if (name == isotherms_name) return Quantity::moment;
  const auto* found = std::ranges::find(quantity_spellings, name.value_or(""));
  if (found == quantity_spellings.end()) return std::nullopt;
  return static_cast<Quantity>(found - quantity_spellings.begin());
}

std::optional<TemperatureUnit> parse_temperature_unit(std::string_view text) {
  if (is_one_of(plain_spelling(text), {"c", "degc", "deg c", "celsius"})) return TemperatureUnit{1, 273.15};
  const std::optional<double> size = size_of_unit(text, dimensions::temperature);
  return size ? std::optional(TemperatureUnit{*size, 0}) : std::nullopt;
}

std::optional<double> parse_field_unit(std::string_view text) { return size_of_unit(text, dimensions::field); }

std::optional<double> parse_wave_number_unit(std::string_view text) {
  return size_of_unit(text, dimensions::wave_number);
}

std::string field_unit_name(std::string_view text) {
  std::string name = plain_spelling(text);
  for (const auto& [from, to] :
       {std::pair{"oersted", "oe"}, {"oe", "Oe"}, {"gauss", "G"}, {"teslas", "T"}, {"tesla", "T"}, {"a/m", "A/m"}})
    boost::replace_all(name, from, to);
  if (name.ends_with('t') || name.ends_with('g')) name.back() = name.ends_with('t') ? 'T' : 'G';
  return name;
}

std::optional<double> parse_field(std::string_view text) { return parse_measure(text, dimensions::field); }

std::optional<double> parse_mass(std::string_view text) {
  const std::optional<double> grams = parse_measure(text, dimensions::mass, 1e-3);
  return grams ? std::optional(1e3 * *grams) : std::nullopt;
}

}  // namespace lcse::measurements
