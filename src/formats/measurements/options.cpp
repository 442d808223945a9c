// The options that describe a data file, on the command line and in a job.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/measurements/cells.hpp"
#include "formats/measurements/direction.hpp"
#include "formats/measurements/heading.hpp"
#include "formats/measurements/measurement.hpp"
#include "formats/text/expression.hpp"
#include "support/error.hpp"
#include "support/quoting.hpp"

namespace lcse {
namespace measurements {
namespace {

using Options = MeasurementOptions;

// Each of these stores a value in a member of the options, and says whether it could be read.

template <auto member>
bool store_text(Options& options, const std::string& text) {
  options.*member = text;
  return true;
}

template <auto member, auto parse>
bool store_checked(Options& options, const std::string& text) {
  options.*member = text;
  return parse(text).has_value();
}

/// Commas are refused: "1,000" could be one or a thousand.
template <auto member, auto parse, bool may_be_zero = false>
bool store_positive(Options& options, const std::string& text) {
  const double value = parse(text).value_or(-1);
  options.*member = value;
  return (value > 0 || (may_be_zero && value == 0)) && std::isfinite(value) && text.find(',') == std::string::npos;
}

bool store_quantity(Options& options, const std::string& text) {
  if (is_one_of(lower_case(text), {"m(h)", "isotherm", "isotherms"})) {
    options.quantity = isotherms_name;
    return true;
  }
  const std::optional<Quantity> quantity = parse_heading(text).quantity;
  if (quantity) options.quantity = name_of(*quantity);
  return quantity.has_value();
}

bool store_direction(Options& options, const std::string& text) {
  options.direction = parse_direction(text);
  return options.direction.has_value();
}

bool store_vectors(Options& options, const std::string& text) {
  Cells vectors;
  Cells components;
  split_cells(text, ':', vectors);
  if (vectors.size() != 3) return false;
  auto& matrix = options.model_vectors.emplace();
  for (std::size_t i = 0; i < 3; ++i) {
    split_cells(vectors[i], ',', components);
    if (components.size() != 3) return false;
    try {
      std::ranges::transform(components, matrix.at(i).begin(),
                             [](std::string_view x) { return evaluate_expression(x); });
    } catch (const InputError&) {
      return false;
    }
  }
  return true;
}

bool store_sweeps(Options& options, const std::string& text) {
  options.sweeps.clear();
  options.all_sweeps = text == "all";
  if (options.all_sweeps) return true;
  Cells cells;
  split_cells(text, ',', cells);
  for (const std::string_view cell : cells) {
    const double number = parse_number(cell).value_or(0);
    if (number < 1 || number > limits::data_rows || number != std::floor(number)) return false;
    if (std::ranges::count(options.sweeps, number) == 0) options.sweeps.push_back(static_cast<int>(number));
  }
  return true;
}

struct OptionRule {
  MeasurementKey key;
  bool (*store)(Options&, const std::string&);
  const char* expected = "";  ///< what would do, if `store` fails
};

// clang-format off
constexpr auto option_rules = std::to_array<OptionRule>({
    {{"sheet", "SHEET", "the sheet of a workbook, by name or by number from 1"}, store_text<&Options::sheet>},
    {{"temperature-column", "COLUMN", "the column of temperatures, by name or by number from 1"},
     store_text<&Options::temperature_column>},
    {{"data-column", "COLUMN", "the column of measured values"}, store_text<&Options::data_column>},
    {{"error-column", "COLUMN", "the column of their error bars, in the same unit"},
     store_text<&Options::error_column>},
    {{"field-column", "COLUMN", "the column of applied fields"}, store_text<&Options::field_column>},
    {{"quantity", "NAME", "what the data column holds: chi, chiT, 1/chi, mu_eff, moment, M(H), C, C/T or intensity"},
     store_quantity, "chi, chiT, 1/chi, mu_eff, moment, M(H), C, C/T or intensity"},
    {{"unit", "UNIT", "its unit, such as emu/mol, m3/mol, '1e-3 emu/mol', emu/g, emu, muB or J/mol/K"},
     store_checked<&Options::unit, parse_unit>, "a unit such as emu/mol, cm3/mol, m3/mol, emu/g, emu, muB or J/mol/K"},
    {{"temperature-unit", "UNIT", "K, mK or C"},
     store_checked<&Options::temperature_unit, parse_temperature_unit>, "K, mK or C"},
    {{"field-unit", "UNIT", "the unit of the field column, such as Oe or T"},
     store_checked<&Options::field_unit, parse_field_unit>, "Oe, kOe, G, T, mT, A/m or kA/m"},
    {{"temperature", "T", "the temperature of an isotherm or a scattering pattern, in K"},
     store_positive<&Options::temperature, parse_number>, "a positive temperature in K"},
    {{"field", "FIELD", "the applied field in Oe, or with a unit as in 0.1T"},
     store_positive<&Options::field, parse_field, true>, "a positive field such as 1000 (in Oe) or 0.1T"},
    {{"direction", "AXIS", "the direction of the field: a, b, c, a plane as in ab, a vector as in 1,1,0, or powder"},
     store_direction, "an axis (a, b, c, x, y, z), a plane such as ab, a vector such as 1,1,0, or powder"},
    {{"wavelength", "LENGTH", "the wavelength in angstrom, for a pattern against the angle 2 theta"},
     store_positive<&Options::wavelength, parse_number>, "a positive number, in angstrom"},
    {{"model-vectors", "A:B:C", "the model's lattice vectors, in the cell that the file's h, k and l refer to"},
     store_vectors, "three vectors, as in 0,1/2,1/2:1/2,0,1/2:1/2,1/2,0"},
    {{"mass", "MASS", "the sample's mass in mg, or with a unit as in 0.02g"},
     store_positive<&Options::mass, parse_mass>, "a positive mass such as 20.5 (in mg) or 0.0205g"},
    {{"molar-mass", "MASS", "the mass of a mole of formula units, in g"},
     store_positive<&Options::molar_mass, parse_number>, "a positive number, in g/mol"},
    {{"spins-per-formula", "N", "magnetic ions in a formula unit (default 1)"},
     store_positive<&Options::spins_per_formula, parse_number>, "a positive number"},
    {{"sweep", "N", "the sweep to use if the file has several; 1,2 takes two, and 'all' each of them"},
     store_sweeps, "a number from 1, several as in 1,2, or all"},
});
// clang-format on

}  // namespace
}  // namespace measurements

std::span<const MeasurementKey> measurement_keys() {
  static constexpr auto keys = [] {
    std::array<MeasurementKey, measurements::option_rules.size()> all{};
    std::ranges::transform(measurements::option_rules, all.begin(), &measurements::OptionRule::key);
    return all;
  }();
  return keys;
}

bool set_measurement_option(MeasurementOptions& options, std::string_view name, const std::string& value) {
  std::string flag(name);
  std::ranges::replace(flag, '_', '-');
  for (const measurements::OptionRule& rule : measurements::option_rules) {
    if (flag != rule.key.name) continue;
    if (rule.store(options, value)) return true;
    throw InputError(fmt::format("--{} cannot be {}; give {}", flag, in_quotes(value), rule.expected));
  }
  return false;
}

}  // namespace lcse
