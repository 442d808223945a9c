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
    const bool unknown = (heading.role == Role::other || (heading.role == Role::data && heading.conditions.any() &&
                                                          !sheet.headings[first.columns.data].conditions.any())) &&
                         heading.origin != Origin::computed && sheet.varies[column];
    const bool like_curve = heading.text.empty() || !first.columns.q.empty() || hints_at_condition(heading.name) ||
                            heading.conditions.any_named() || sheet.headings[first.columns.data].conditions.any();
    (unknown && like_curve && !options.data_column && column > first.columns.data ? doubtful : plain).push_back(column);
  }
  if (!plain.empty()) first.notes.push_back("left out " + listed_columns(sheet, plain));
  if (doubtful.empty()) return;
  first.warnings.push_back(
      fmt::format("cannot tell what is in {}, which is left out; say it with --columns, as in '{}: error' or '{}: -'",
                  listed_columns(sheet, doubtful), doubtful.front() + 1, doubtful.front() + 1));
}

std::map<std::string, bool> idle_options(const std::vector<MeasuredCurve>& curves, const std::vector<Readings>& all,
                                         const MeasurementOptions& options) {
  std::map<std::string, bool> idle;
  const auto check = [&](const char* name, bool given, const auto& bears_on) {
    const auto has_used = [&](const Readings& readings) { return readings.options_used.contains(name); };
    if (given && std::ranges::none_of(curves, bears_on) && std::ranges::none_of(all, has_used)) idle[name] = false;
  };
  check("temperature", options.temperature.has_value(), [&](const MeasuredCurve& c) {
    return !against_temperature(c.kind) && same_temperature(*options.temperature, c.points.front().temperature);
  });
  check("field", options.field.has_value(), [&](const MeasuredCurve& c) {
    return c.kind == CurveKind::susceptibility ||
           (c.kind != CurveKind::magnetisation &&
            std::abs(*options.field - 1e4 * c.points.front().field) <= 100 + 0.02 * *options.field);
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
  const CurveKind kind = curves.front().kind;
  for (auto& [name, contradicts] : idle) {
    contradicts = name == "direction" || (name == "temperature" && !against_temperature(kind)) ||
                  (name == "field" && kind != CurveKind::magnetisation) ||
                  (name == "field-unit" && options.field &&
                   parse_field_unit(options.field_unit_given) != parse_field_unit(*options.field_unit));
  }
  return idle;
}

}  // namespace measurements

std::string judge_idle_option(const std::string& file, const std::string& option, bool contradicts) {
  if (contradicts && option != "field-unit") {
    throw InputError(
        fmt::format("{0}: the file itself gives the {1}, and no curve is at that of --{1}; leave the option "
                    "out, or see with 'lcse data' what the file holds",
                    file, option));
  }
  if (contradicts) {
    throw InputError(
        file +
        ": --field-unit is for a column of fields, and there is none; give the unit with the field, as in --field 9T");
  }
  return fmt::format("{}: --{} changes nothing, since {}", file, option,
                     option.ends_with("mass") ? "the unit of the data shows that it has been divided out already"
                                              : "these data do not need it");
}

}  // namespace lcse
