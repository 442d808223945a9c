// The options that describe a data file, on the command line and in a job.
#include <fmt/core.h>

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/variables_map.hpp>
#include <cmath>

#include "formats/measurements/cells.hpp"
#include "formats/measurements/heading.hpp"
#include "formats/measurements/measurement.hpp"
#include "support/error.hpp"
#include "support/quoting.hpp"

namespace lcse {
namespace {

namespace po = boost::program_options;
using namespace measurements;

std::optional<std::string> text_option(const po::variables_map& values, const char* name) {
  if (values.count(name) == 0) return std::nullopt;
  return values[name].as<std::string>();
}

/// The option as `parse` reads it. `expected` says what would do if that gives nothing.
template <class Parse>
auto parsed_option(const po::variables_map& values, const char* name, const Parse& parse, const char* expected) {
  const std::optional<std::string> text = text_option(values, name);
  auto value = text ? parse(*text) : std::nullopt;
  if (text && !value) throw InputError(fmt::format("--{} cannot be {}; give {}", name, in_quotes(*text), expected));
  return value;
}

template <class Parse>
std::optional<std::string> checked_option(const po::variables_map& values, const char* name, const Parse& parse,
                                          const char* expected) {
  return parsed_option(values, name, parse, expected) ? text_option(values, name) : std::nullopt;
}

/// Commas are refused: "1,000" could be one or a thousand.
std::optional<double> positive_option(const po::variables_map& values, const char* name,
                                      std::optional<double> (*parse)(std::string_view), const char* expected) {
  const auto positive = [&](const std::string& text) {
    const std::optional<double> value = parse(text);
    return value > 0.0 && std::isfinite(value.value_or(0)) && text.find(',') == std::string::npos ? value
                                                                                                  : std::nullopt;
  };
  return parsed_option(values, name, positive, expected);
}

std::optional<std::string> parse_quantity(const std::string& text) {
  const std::optional<Quantity> quantity = parse_heading(text).quantity;
  if (!quantity) return std::nullopt;
  return std::string(name_of(*quantity));
}

std::optional<std::vector<int>> parse_sweeps(const std::string& text) {
  Cells cells;
  split_cells(text, ',', cells);
  std::vector<int> sweeps;
  for (const std::string_view cell : cells) {
    const double number = parse_number(cell).value_or(0);
    if (number < 1 || number > limits::data_rows || number != std::floor(number)) return std::nullopt;
    if (std::ranges::count(sweeps, number) == 0) sweeps.push_back(static_cast<int>(number));
  }
  return sweeps;
}

}  // namespace

void add_measurement_options(po::options_description& description) {
  const auto add = [&](const char* name, const char* value, const char* help) {
    description.add_options()(name, po::value<std::string>()->value_name(value), help);
  };
  add("temperature-column", "COLUMN", "the column of temperatures, by name or by number from 1");
  add("data-column", "COLUMN", "the column of susceptibilities or moments");
  add("error-column", "COLUMN", "the column of their error bars, in the same unit");
  add("field-column", "COLUMN", "the column of applied fields");
  add("quantity", "NAME", "what the data column holds: chi, chiT, 1/chi or moment");
  add("unit", "UNIT", "its unit, such as emu/mol, cm3/mol, m3/mol, '1e-3 emu/mol', emu/g or emu");
  add("temperature-unit", "UNIT", "K, mK or C");
  add("field-unit", "UNIT", "the unit of the field column, such as Oe or T");
  add("field", "FIELD", "the applied field in Oe, or with a unit as in 0.1T");
  add("mass", "MASS", "the sample's mass in mg, or with a unit as in 0.02g");
  add("molar-mass", "MASS", "the mass of a mole of formula units, in g");
  add("spins-per-formula", "N", "magnetic ions in a formula unit (default 1)");
  add("sweep", "N", "the temperature sweep to use if the file has several; 1,2 joins two");
}

MeasurementOptions measurement_options(const po::variables_map& values) {
  MeasurementOptions options;
  options.temperature_column = text_option(values, "temperature-column");
  options.data_column = text_option(values, "data-column");
  options.error_column = text_option(values, "error-column");
  options.field_column = text_option(values, "field-column");
  options.quantity = parsed_option(values, "quantity", parse_quantity, "chi, chiT, 1/chi or moment");
  options.unit = checked_option(values, "unit", parse_unit, "a unit such as emu/mol, cm3/mol, m3/mol, emu/g or emu");
  options.temperature_unit = checked_option(values, "temperature-unit", parse_temperature_unit, "K, mK or C");
  options.field_unit = checked_option(values, "field-unit", parse_field_unit, "Oe, kOe, G, T, mT, A/m or kA/m");
  options.field = positive_option(values, "field", parse_field, "a positive field such as 1000 (in Oe) or 0.1T");
  options.mass = positive_option(values, "mass", parse_mass, "a positive mass such as 20.5 (in mg) or 0.0205g");
  options.molar_mass = positive_option(values, "molar-mass", parse_number, "a positive number, in g/mol");
  options.spins_per_formula = positive_option(values, "spins-per-formula", parse_number, "a positive number");
  options.sweeps = parsed_option(values, "sweep", parse_sweeps, "a number from 1, or several as in 1,2")
                       .value_or(std::vector<int>{});
  return options;
}

}  // namespace lcse
