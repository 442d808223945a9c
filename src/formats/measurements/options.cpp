// The options that describe a data file, on the command line and in a job.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/measurements/cells.hpp"
#include "formats/measurements/heading.hpp"
#include "formats/measurements/measurement.hpp"
#include "formats/text/direction.hpp"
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

template <const Dimension& dimension>
std::optional<double> in_base_units(std::string_view text) {
  return parse_measure(text, dimension);
}

bool store_field(Options& options, const std::string& text) {
  const std::string_view unit = trimmed(std::string_view(text).substr(text.find_last_of("0123456789") + 1));
  options.field_unit_given = parse_field_unit(unit) ? unit : "Oe";
  return store_positive<&Options::field, parse_field, true>(options, text);
}

bool store_unit(Options& options, const std::string& text) {
  options.unit = text;
  return parse_unit(text) || is_arbitrary_unit(text);
}

/// The user's words must be understood in full, since they are the last resort.
bool is_description(std::string_view text) {
  const Heading heading = parse_label(text);
  const Conditions& conditions = heading.conditions;
  if (conditions.temperature.unread || conditions.field.unread || conditions.direction.unread) return false;
  return is_ignored(text) || heading.role != Role::other || heading.quantity || miller_index(heading) ||
         (heading.name.empty() && conditions.any());
}

/// "T (K); -; C at 9 T (J/mol/K)" or "4: C at 9 T (J/mol/K)". The map of a job arrives as "4=C at 9 T (J/mol/K)".
bool store_columns(Options& options, const std::string& text) {
  Cells items;
  split_cells(text, ';', items);
  std::size_t column = options.columns.empty() ? 0 : options.columns.rbegin()->first + 1;
  for (std::string_view item : items) {
    const std::size_t mark = item.find_first_of(":=");
    if (const std::optional<double> number =
            mark == std::string_view::npos ? std::nullopt : parse_number(trimmed(item.substr(0, mark)))) {
      if (*number < 1 || *number > limits::data_columns || *number != std::floor(*number)) return false;
      column = static_cast<std::size_t>(*number) - 1;
      item = trimmed(item.substr(mark + 1));
    }
    if (!item.empty() && !is_description(item)) return false;
    if (!item.empty()) options.columns[column] = item;
    ++column;
  }
  return true;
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
    {{"columns", "HEADINGS", "what each column holds, in place of the file's headings: 'T (K); -; C at 9 T (J/mol/K)', or by "
                             "number as in '4: chi H || c (emu/mol)'; - leaves one out", true},
     store_columns, "headings between semicolons, as in 'T (K); -; C at 9 T (J/mol/K); error' or '3: M at 2 K, H || c (muB)'"},
    {{"temperature-column", "COLUMN", "the column of temperatures, by name or by number from 1"},
     store_text<&Options::temperature_column>},
    {{"data-column", "COLUMN", "the column of measured values"}, store_text<&Options::data_column>},
    {{"error-column", "COLUMN", "the column of their error bars, in the same unit"},
     store_text<&Options::error_column>},
    {{"field-column", "COLUMN", "the column of applied fields"}, store_text<&Options::field_column>},
    {{"quantity", "NAME", "what the data column holds: chi, chiT, 1/chi, mu_eff, moment, M(H), C, C/T or intensity"},
     store_quantity, "chi, chiT, 1/chi, mu_eff, moment, M(H), C, C/T or intensity"},
    {{"unit", "UNIT", "its unit, such as emu/mol, m3/mol, '1e-3 emu/mol', emu/g, emu, muB or J/mol/K"},
     store_unit, "a unit such as emu/mol, cm3/mol, m3/mol, emu/g, emu, muB or J/mol/K"},
    {{"temperature-unit", "UNIT", "K, mK or C"},
     store_checked<&Options::temperature_unit, parse_temperature_unit>, "K, mK or C"},
    {{"field-unit", "UNIT", "the unit of the field column, such as Oe or T"},
     store_checked<&Options::field_unit, parse_field_unit>, "Oe, kOe, G, T, mT, A/m or kA/m"},
    {{"temperature", "T", "the temperature of an isotherm or a scattering pattern, in K"},
     store_positive<&Options::temperature, in_base_units<dimensions::temperature>>, "a positive temperature in K, or as in 500mK"},
    {{"field", "FIELD", "the applied field in Oe, or with a unit as in 0.1T"},
     store_field, "a positive field such as 1000 (in Oe) or 0.1T"},
    {{"direction", "AXIS", "the direction of the field: c, c*, [110], (001), z, a plane as in ab, a Cartesian vector as in 1,1,0, or powder"},
     store_direction, "an axis (c, c*, [110], (001), z), a plane such as ab, a Cartesian vector such as 1,1,0, or powder"},
    {{"wavelength", "LENGTH", "the wavelength in angstrom, for a pattern against the angle 2 theta"},
     store_positive<&Options::wavelength, in_base_units<dimensions::length>>, "a positive number, in angstrom"},
    {{"model-vectors", "A:B:C", "the model's lattice vectors, in the cell that the file's h, k and l refer to"},
     store_vectors, "three vectors, as in 0,1/2,1/2:1/2,0,1/2:1/2,1/2,0"},
    {{"mass", "MASS", "the sample's mass in mg, or with a unit as in 0.02g"},
     store_positive<&Options::mass, parse_mass>, "a positive mass such as 20.5 (in mg) or 0.0205g"},
    {{"molar-mass", "MASS", "the mass of a mole of formula units, in g"},
     store_positive<&Options::molar_mass, in_base_units<dimensions::molar_mass>>, "a positive number, in g/mol"},
    {{"spins-per-formula", "N", "magnetic ions in a formula unit (default 1)"},
     store_positive<&Options::spins_per_formula, parse_number>, "a positive number"},
    {{"atoms-per-formula", "N", "all atoms in a formula unit, for a specific heat per gram-atom"},
     store_positive<&Options::atoms_per_formula, parse_number>, "a positive number"},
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
