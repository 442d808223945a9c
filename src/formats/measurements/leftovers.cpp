#include "formats/measurements/leftovers.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/measurements/column_search.hpp"
#include "formats/measurements/sweeps.hpp"

namespace lcse {
namespace measurements {

void note_unread_columns(std::vector<Readings>& all, const MeasurementOptions& options) {
  Readings& first = all.front();
  const Sheet& sheet = first.sheet;
  if (sheet.from_instrument) return;
  Indices plain;
  Indices doubtful;
  for (std::size_t column = 0; column < sheet.headings.size(); ++column) {
    const Heading& heading = sheet.headings[column];
    if (std::ranges::any_of(all, [&](const Readings& r) { return r.columns.uses(column); }) || heading.name == "-")
      continue;
    if (!sheet.has_numbers[column] && !is_abscissa(heading) && !heading.quantity) continue;
    const bool unknown = heading.role == Role::other && heading.origin != Origin::computed && sheet.varies[column];
    const bool like_curve = heading.text.empty() || hints_at_condition(heading.name) ||
                            heading.conditions.any_named() || sheet.headings[first.columns.data].conditions.any();
    (unknown && like_curve && !options.data_column && column > first.columns.data ? doubtful : plain).push_back(column);
  }
  if (!plain.empty()) first.notes.push_back("left out " + listed_columns(sheet, plain));
  if (doubtful.empty()) return;
  first.warnings.push_back(
      fmt::format("cannot tell what is in {}, which is left out; say it with --columns, as in '{}: error' or '{}: -'",
                  listed_columns(sheet, doubtful), doubtful.front() + 1, doubtful.front() + 1));
}

std::vector<std::string> idle_options(const std::vector<MeasuredCurve>& curves, const std::vector<Readings>& all,
                                      const MeasurementOptions& options) {
  std::vector<std::string> idle;
  const auto check = [&](const char* name, bool given, const auto& bears_on) {
    const auto has_used = [&](const Readings& readings) { return readings.options_used.contains(name); };
    if (given && std::ranges::none_of(curves, bears_on) && std::ranges::none_of(all, has_used)) idle.emplace_back(name);
  };
  check("temperature", options.temperature.has_value(), [&](const MeasuredCurve& c) {
    return !against_temperature(c.kind) && same_temperature(*options.temperature, c.points.front().temperature);
  });
  check("field", options.field.has_value(), [&](const MeasuredCurve& c) {
    return c.kind == CurveKind::susceptibility ||
           (c.kind != CurveKind::magnetisation && same_strong_field(*options.field, 1e4 * c.points.front().field));
  });
  check("direction", options.direction.has_value(),
        [&](const MeasuredCurve& c) { return points_along(c.direction, *options.direction); });
  for (const auto& [name, given] : {std::pair{"mass", options.mass.has_value()},
                                    {"molar-mass", options.molar_mass.has_value()},
                                    {"atoms-per-formula", options.atoms_per_formula.has_value()},
                                    {"wavelength", options.wavelength.has_value()},
                                    {"model-vectors", options.model_vectors.has_value()},
                                    {"field-unit", options.field_unit.has_value()}}) {
    check(name, given, [](const MeasuredCurve&) { return false; });
  }
  return idle;
}

}  // namespace measurements

std::string judge_idle_option(const std::string& file, const std::string& option) {
  if (is_one_of(option, {"temperature", "field", "direction"})) {
    throw InputError(
        fmt::format("{0}: the file itself gives the {1}, and no curve is at that of --{1}; leave the option "
                    "out, or see with 'lcse data' what the file holds",
                    file, option));
  }
  if (option == "field-unit") {
    throw InputError(
        file +
        ": --field-unit is for a column of fields, and there is none; give the unit with the field, as in --field 9T");
  }
  return fmt::format("{}: --{} changes nothing, since {}", file, option,
                     option.ends_with("mass") ? "the unit of the data shows that it has been divided out already"
                                              : "these data do not need it");
}

}  // namespace lcse
