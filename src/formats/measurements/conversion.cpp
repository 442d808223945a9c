#include "formats/measurements/conversion.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include "support/quoting.hpp"

namespace lcse {
namespace measurements {
namespace {

constexpr std::string_view unit_advice =
    "--unit, such as emu/mol, cm3/mol, m3/mol, '1e-3 emu/mol', emu/g or emu (and --spins-per-formula if a mole holds "
    "more than one mole of spins)";

struct Meaning {
  Quantity quantity;
  Unit unit;
  std::string unit_text;
};

/// chi from a value of another quantity, apart from units.
double as_chi(Quantity quantity, double value, const DataPoint& point) {
  if (quantity == Quantity::chi_t) return value / point.temperature;
  if (quantity == Quantity::inverse_chi) return 1 / value;
  return quantity == Quantity::moment ? value / point.field : value;
}

/// Whether chi T at the highest temperature could be a Curie constant in emu K/mol. The other units in use, per gram
/// or in SI, are a hundred times off or more.
bool has_molar_size(Quantity quantity, const DataPoint& warmest) {
  const double curie = as_chi(quantity, warmest.value, warmest) * warmest.temperature;
  return quantity != Quantity::moment && curie > 0.05 && curie < 30;
}

/// Whether the values fall about as 1/T at the warm end, which neither chi T nor 1/chi does.
bool falls_like_chi(const std::vector<DataPoint>& points) {
  const DataPoint& warmest = points.back();
  const DataPoint& cooler = *std::ranges::lower_bound(points, warmest.temperature / 2, {}, &DataPoint::temperature);
  const double slope = std::log(warmest.value / cooler.value) / std::log(warmest.temperature / cooler.temperature);
  const bool columns_swapped = points.front().value > warmest.temperature;
  return slope < -0.4 && slope > -2 && !columns_swapped;
}

bool suits(const Unit& unit, Quantity quantity) {
  if (unit.inverse && quantity != Quantity::inverse_chi) return false;
  if (unit.kelvin && quantity != Quantity::chi_t) return false;
  // In "1/chi (1e-3 emu/mol)" the factor could belong to either.
  if (quantity == Quantity::inverse_chi && !unit.inverse && unit.scale != 1) return false;
  return quantity == Quantity::moment || unit.per_field || !unit.only_moment;
}

/// Whether a name such as "1000 chi" or "chi x 10^3" has a factor, which people use in both directions.
bool has_factor(const std::string& name) {
  const auto has = [&](const char* part) { return name.find(part) != std::string::npos; };
  const bool names_field = has("oe") || has(" at ") || has("@") || has("=");
  return has("10^") || has("10-") || has("1e") || (has("10") && !names_field);
}

std::optional<Quantity> stated_quantity(const Heading& heading, const MeasurementOptions& options) {
  for (const Quantity quantity : {Quantity::chi, Quantity::chi_t, Quantity::inverse_chi, Quantity::moment}) {
    if (options.quantity == name_of(quantity)) return quantity;
  }
  return heading.quantity;
}

/// Without a unit, only a curve that can hardly be anything else is taken for emu/mol.
Meaning meaning_without_unit(Readings& readings, std::optional<Quantity> stated) {
  const std::string column = readings.sheet.describe(readings.columns.data);
  const Quantity quantity = stated.value_or(Quantity::chi);
  const bool molar = has_molar_size(quantity, readings.points.back());
  if (!stated && !(molar && falls_like_chi(readings.points))) {
    throw readings.sheet.error(fmt::format(
        "no header says what {} holds; give --quantity chi, chiT, 1/chi or moment, and {}", column, unit_advice));
  }
  if (!molar) throw readings.sheet.error(fmt::format("{} has no unit; give {}", column, unit_advice));
  readings.notes.push_back(fmt::format("assumed from its values that {} is {} in cgs units per mole; if not, give {}",
                                       column, name_of(quantity), stated ? "--unit" : "--quantity and --unit"));
  return {quantity, Unit{.amount = Amount::mole},
          std::array{"emu/mol", "emu K/mol", "mol/emu"}.at(static_cast<int>(quantity))};
}

Meaning meaning_of(Readings& readings, const MeasurementOptions& options) {
  const Sheet& sheet = readings.sheet;
  const Heading& heading = sheet.headings[readings.columns.data];
  const std::string column = sheet.describe(readings.columns.data);
  if (!options.unit && has_factor(heading.name)) {
    throw sheet.error(
        fmt::format("the name of {} seems to hold a factor; give the whole unit with {}", column, unit_advice));
  }
  const std::optional<Quantity> stated = stated_quantity(heading, options);
  const std::string text = options.unit.value_or(heading.unit);
  if (text.empty()) return meaning_without_unit(readings, stated);
  const std::optional<Unit> unit = parse_unit(text);
  if (!unit) {
    throw sheet.error(fmt::format("the unit {} of {} is unknown; give {}", in_quotes(text), column, unit_advice));
  }
  Quantity quantity = stated.value_or(quantity_of(*unit));
  if (quantity == Quantity::moment && unit->per_field) quantity = Quantity::chi;
  if (!stated && quantity == Quantity::chi && !unit->per_field && unit->amount == Amount::gram) {
    throw sheet.error(fmt::format("{} in {} could be a susceptibility or a moment; give --quantity chi or moment",
                                  column, in_quotes(text)));
  }
  if (!suits(*unit, quantity)) {
    throw sheet.error(fmt::format("{} is taken for {}, but {} is not a unit of that; give --quantity and --unit",
                                  column, name_of(quantity), in_quotes(text)));
  }
  return {quantity, *unit, text};
}

void require_sample(const Readings& readings, const Meaning& meaning, const MeasurementOptions& options) {
  std::string missing;
  const auto require = [&](bool needed, bool known, const char* option) {
    if (needed && !known) missing += (missing.empty() ? "" : " and ") + std::string(option);
  };
  require(meaning.quantity == Quantity::moment, options.field || readings.columns.field, "--field (Oe)");
  require(meaning.unit.amount == Amount::sample, options.mass || readings.mass, "--mass (mg)");
  require(meaning.unit.amount != Amount::mole, options.molar_mass || readings.molar_mass, "--molar-mass (g/mol)");
  if (missing.empty()) return;
  throw readings.sheet.error(fmt::format("the file does not say enough to turn {} into a molar susceptibility; give {}",
                                         readings.sheet.describe(readings.columns.data), missing));
}

/// The moles of spins in the amount that the values refer to.
double moles_of_spins(Readings& readings, Amount amount, const MeasurementOptions& options) {
  const auto take = [&](std::optional<double> given, std::optional<double> in_file, const char* what,
                        const char* unit) {
    const double value = given.value_or(in_file.value_or(0));
    readings.notes.push_back(fmt::format("{} {:g} {}, {}", what, value, unit, given ? "as given" : "from the file"));
    return value;
  };
  double moles = 1;
  if (amount == Amount::sample) moles *= take(options.mass, readings.mass, "sample mass", "mg") / 1000;
  if (amount != Amount::mole) moles /= take(options.molar_mass, readings.molar_mass, "molar mass", "g/mol");
  readings.notes.push_back(options.spins_per_formula
                               ? fmt::format("spins per formula unit: {:g}", *options.spins_per_formula)
                               : "assumed one spin per formula unit; if not, give --spins-per-formula");
  return moles * options.spins_per_formula.value_or(1);
}

}  // namespace

void convert_to_molar_chi(Readings& readings, const MeasurementOptions& options) {
  const Meaning meaning = meaning_of(readings, options);
  require_sample(readings, meaning, options);
  readings.notes.push_back(fmt::format("{} from {}, in {}", name_of(meaning.quantity),
                                       readings.sheet.describe(readings.columns.data), in_quotes(meaning.unit_text)));
  const bool is_moment = meaning.quantity == Quantity::moment;
  if (is_moment && options.field) readings.notes.push_back(fmt::format("field {:g} Oe, as given", *options.field));
  const double factor = meaning.unit.to_emu / moles_of_spins(readings, meaning.unit.amount, options);
  for (DataPoint& point : readings.points) {
    point.field = options.field.value_or(point.field);
    if (is_moment && !options.field && std::abs(point.field) < 0.5) {
      throw readings.sheet.error(
          point.line, "the field is zero, so the moment gives no susceptibility; give the true one with --field");
    }
    const double chi = factor * as_chi(meaning.quantity, point.value * meaning.unit.scale, point);
    if (!std::isfinite(chi)) {
      throw readings.sheet.error(
          point.line,
          fmt::format("{:g} gives an infinite susceptibility; correct it, or put # in front of the line", point.value));
    }
    const double slope = meaning.quantity == Quantity::inverse_chi
                             ? chi / point.value
                             : factor * as_chi(meaning.quantity, meaning.unit.scale, point);
    point.error *= std::abs(slope);
    point.value = chi;
  }
}

}  // namespace measurements

std::optional<std::string> likely_unit_mistake(double g) {
  struct Mistake {
    double below;  // chi over what it would be for g = 2.1
    const char* cause;
  };
  constexpr std::array mistakes{
      Mistake{3e-5, "the data may be in m3/mol, or for the whole sample and not for a mole (--unit)"},
      Mistake{2e-4, "a field in Oe may have been taken for tesla (--field), or the data may be per gram (--unit)"},
      Mistake{0.03, "the data may be per gram (--unit), or a mass may be 1000 times off (--mass is in mg)"},
      Mistake{0.12, "the data may have been divided by 4 pi (--unit), or the spin may be smaller than the model's"},
      Mistake{0.6, "check --spins-per-formula, the masses, and whether the spin is smaller than the model's"},
      Mistake{1.55, nullptr},
      Mistake{
          9, "a formula unit may hold several spins (--spins-per-formula), or the spin may be larger than the model's"},
      Mistake{17,
              "the data may be in SI units, which are 4 pi larger (--unit '1e-6 m3/mol'), or the spin may be larger"},
      Mistake{500, "the data may be chi T (--quantity), or a moment that is not divided by the field (--field)"},
      Mistake{3000,
              "the data may be in 1e-3 emu/mol (--unit) or not divided by the field (--field), or a mass in g may have "
              "been taken for mg (--mass)"},
      Mistake{std::numeric_limits<double>::infinity(),
              "a field in tesla may have been taken for Oe (--field), or the data may be 1/chi (--quantity)"},
  };
  const double ratio = g * g / (2.1 * 2.1);
  const auto* mistake = std::ranges::find_if(mistakes, [&](const Mistake& m) { return ratio < m.below; });
  if (mistake == mistakes.end() || mistake->cause == nullptr) return std::nullopt;
  return fmt::format("g = {:.3g} is implausible: the susceptibility is {:.3g} times what g = 2.1 would give; {}", g,
                     ratio, mistake->cause);
}

}  // namespace lcse
