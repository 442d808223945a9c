#include "formats/measurements/columns.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/measurements/column_search.hpp"
#include "formats/measurements/header.hpp"
#include "formats/measurements/patterns.hpp"

namespace lcse::measurements {
namespace {

bool holds_heat(const Heading& heading, const MeasurementOptions& options) {
  if (options.quantity) return is_heat(quantity_called(options.quantity));
  return options.unit ? parse_unit(*options.unit).value_or(Unit{}).heat : is_heat(quantity_under(heading));
}

std::optional<std::size_t> temperature_column(const Sheet& sheet, std::size_t data) {
  Indices columns = columns_with(sheet, Role::temperature);
  if (columns.empty()) return std::nullopt;
  prefer(columns, sheet, [](const Heading& h) {
    return h.described || is_one_of(h.name, {"t", "temp", "temperature"});
  });
  prefer(columns, sheet, [](const Heading& h) { return h.unit != "k2"; });
  prefer_own(columns, sheet, data);
  return the_only(sheet, columns, "the temperature", "--temperature-column");
}

/// In a table without names, or of two columns, the abscissa is the first column that nothing else claims.
std::optional<std::size_t> unnamed_abscissa(const Sheet& sheet, std::optional<std::size_t> data) {
  if (has_names(sheet) && all_columns(sheet).size() != 2) return std::nullopt;
  Indices columns = columns_with(sheet, Role::other);
  std::erase(columns, data);
  return columns.empty() ? std::nullopt : std::optional(columns.front());
}

/// Of several forms of one measurement, keeps the measured ones that need the least converting.
void prefer_best_form(Indices& columns, const Sheet& sheet, const MeasurementOptions& options) {
  const auto is = [](Quantity quantity) { return [=](const Heading& h) { return quantity_under(h) == quantity; }; };
  prefer(columns, sheet, [](const Heading& h) { return h.origin != Origin::computed || h.described; });
  const std::optional<Quantity> wanted = quantity_called(options.quantity);
  if (wanted) prefer(columns, sheet, is(*wanted));
  if (columns_with(sheet, Role::temperature).empty() && !options.temperature_column &&
      !columns_with(sheet, Role::field).empty()) {
    prefer(columns, sheet, is(Quantity::moment));
  }
  prefer(columns, sheet, [&](const Heading& h) { return is_heat(quantity_under(h)) == is_heat(wanted); });
  // A constant chi is a correction, whatever its name.
  prefer(columns, sheet,
         [&](const Heading& h) { return sheet.varies[&h - sheet.headings.data()] || !is(Quantity::chi)(h); });
  prefer(columns, sheet, [](const Heading& h) { return quantity_under(h) != Quantity::moment; });
  prefer(columns, sheet, [](const Heading& h) {
    return parse_unit(h.unit).value_or(Unit{.amount = Amount::mole}).amount == Amount::mole;
  });
  prefer(columns, sheet, [](const Heading& h) { return h.conditions.magnetic_only; });
  // "chi BF" beside "chiT" may be anything. Beside "chi", it is for the user to choose.
  const auto differs = [&](std::size_t c) {
    return quantity_under(sheet.headings[c]) != quantity_under(sheet.headings[columns.front()]);
  };
  if (std::ranges::any_of(columns, differs))
    prefer(columns, sheet, [](const Heading& h) { return h.origin == Origin::measured; });
  for (const Quantity quantity : {Quantity::chi, Quantity::chi_t, Quantity::inverse_chi, Quantity::heat})
    prefer(columns, sheet, is(quantity));
}

/// The best form of the data for each set of conditions. A heading without any is not another curve.
Indices best_for_each_setting(const Indices& columns, const Sheet& sheet, const MeasurementOptions& options) {
  Indices best = columns;
  prefer_best_form(best, sheet, options);
  const auto conditions = [&](std::size_t column) -> const Conditions& { return sheet.headings[column].conditions; };
  for (const std::size_t column : columns) {
    const auto is_alike = [&](std::size_t other) { return conditions(other).same_values(conditions(column)); };
    const Heading& heading = sheet.headings[column];
    if (!conditions(best.front()).any() || !heading.conditions.any_named() || std::ranges::any_of(best, is_alike) ||
        heading.origin == Origin::computed || holds_heat(heading, {}) != holds_heat(sheet.headings[best.front()], {}))
      continue;
    Indices alike;
    std::ranges::copy_if(columns, std::back_inserter(alike), is_alike);
    prefer_best_form(alike, sheet, options);
    best.insert(best.end(), alike.begin(), alike.end());
  }
  std::ranges::sort(best);
  if (options.direction) {
    prefer(best, sheet,
           [&](const Heading& h) { return points_along(h.conditions.direction.value, *options.direction); });
  }
  if (options.field) prefer(best, sheet, [&](const Heading& h) { return h.conditions.field.value == options.field; });
  return best;
}

/// Origin names no abscissa: it is the column without a name before each run of curves.
void name_abscissas(Sheet& sheet, const MeasurementOptions& options) {
  std::vector<Heading>& headings = sheet.headings;
  const auto is_curve = [](const Heading& h) { return h.role == Role::data || h.conditions.any(); };
  if (!headings.front().text.empty() || std::ranges::count_if(headings, is_curve) < 2 ||
      std::ranges::any_of(headings, is_abscissa))
    return;
  for (std::size_t column = 0; column + 1 < headings.size(); ++column) {
    if (!headings[column].text.empty() || !is_curve(headings[column + 1])) continue;
    const bool isotherm = options.quantity == isotherms_name || headings[column + 1].conditions.temperature.value;
    headings[column].role = options.quantity == name_of(Quantity::intensity) ? Role::wave_number
                            : isotherm                                       ? Role::field
                                                                             : Role::temperature;
  }
}

/// A table without names is a pattern if it is given a temperature, and its first column could be Q.
bool is_expected_pattern(const Sheet& sheet, const MeasurementOptions& options) {
  if (options.quantity || lower_case(sheet.file).ends_with(".xye") || are_pattern_names(sheet.headings)) return true;
  return !has_names(sheet) && options.temperature && !options.unit && !options.temperature_column &&
         (options.wavelength || sheet.largest.front() <= largest_wave_number);
}

Indices data_columns(const Sheet& sheet, std::optional<std::size_t> abscissa, const MeasurementOptions& options) {
  Indices columns = columns_with(sheet, Role::data);
  if (columns.empty()) {
    columns = columns_with(sheet, Role::other);
    std::erase(columns, abscissa);
    if (!has_names(sheet) && !columns.empty()) return {columns.front()};
    prefer(columns, sheet, [](const Heading& h) { return h.conditions.any_named(); });
  }
  if (std::ranges::none_of(
          columns, [&](std::size_t c) { return sheet.headings[c].described && sheet.headings[c].conditions.any(); }))
    prefer(columns, sheet, [](const Heading& h) { return h.described; });
  return all_or_one(sheet, best_for_each_setting(columns, sheet, options), options);
}

/// An error column counts only if it plainly belongs to the data column and has its unit.
std::optional<std::size_t> error_column(const Sheet& sheet, std::size_t data) {
  const Heading& of_data = sheet.headings[data];
  const Indices columns = columns_where(sheet, [&](const Heading& h) {
    return h.role == Role::error && (h.unit.empty() || h.unit == of_data.unit) &&
           (!h.quantity || h.quantity == quantity_under(of_data));
  });
  if (std::ranges::count(columns, data + 1) > 0) return data + 1;
  if (columns.size() != 1 || columns_with(sheet, Role::data).size() > 1) return std::nullopt;
  if (columns.front() < data && follows_abscissa(sheet, columns.front())) return std::nullopt;
  return columns.front();
}

/// The columns of a susceptibility, a specific heat or an isotherm.
Columns columns_around(std::size_t data, const Sheet& sheet, const NamedColumns& named,
                       const MeasurementOptions& options) {
  const Heading& heading = sheet.headings[data];
  Columns columns{.data = data};
  columns.temperature = named.temperature ? named.temperature : temperature_column(sheet, data);
  columns.error = named.error ? named.error : error_column(sheet, data);
  columns.field = named.field ? named.field : field_column(sheet, data, {});
  if (!columns.temperature) {
    const bool isotherm = options.quantity == isotherms_name || (options.temperature && options.quantity == "moment");
    std::optional<std::size_t>& abscissa = isotherm ? columns.field : columns.temperature;
    if (!abscissa) abscissa = unnamed_abscissa(sheet, data);
    if (columns.temperature == columns.field) columns.temperature.reset();
  }
  const std::optional<Quantity> stated = options.quantity ? quantity_called(options.quantity) : heading.quantity;
  const bool field_is_swept =
      columns.field && (!columns.temperature || (sheet.sparse[*columns.temperature] && !sheet.sparse[*columns.field]));
  if (holds_heat(heading, options)) {
    columns.kind = CurveKind::specific_heat;
  } else if (columns.field && (options.quantity == isotherms_name ||
                               (field_is_swept && stated.value_or(Quantity::moment) == Quantity::moment))) {
    columns.kind = CurveKind::magnetisation;
  } else if (options.quantity == isotherms_name) {
    the_only(sheet, {}, "the field", "--field-column");
  }
  if (!columns.temperature && columns.kind != CurveKind::magnetisation) {
    the_only(sheet, {}, "the temperature", "--temperature-column");
  }
  if (heading.alternating) add_ac_columns(sheet, columns);
  return columns;
}

}  // namespace

void add_ac_columns(const Sheet& sheet, Columns& columns) {
  columns.alternating = true;
  Indices drives = columns_with(sheet, Role::drive);
  Indices frequencies = columns_with(sheet, Role::frequency);
  prefer(frequencies, sheet, [](const Heading& h) { return h.alternating; });  // not that at which a VSM vibrates
  if (!drives.empty()) columns.drive = drives.front();
  if (!frequencies.empty()) columns.frequency = frequencies.front();
}

std::vector<Columns> choose_columns(Sheet& sheet, const MeasurementOptions& options) {
  name_abscissas(sheet, options);
  const NamedColumns named{named_column(sheet, options.temperature_column, "--temperature-column"),
                           named_column(sheet, options.data_column, "--data-column"),
                           named_column(sheet, options.error_column, "--error-column"),
                           named_column(sheet, options.field_column, "--field-column")};
  const bool other_data =
      options.quantity ? options.quantity != name_of(Quantity::intensity) : !columns_with(sheet, Role::data).empty();
  if (!other_data) {
    const Indices q = wave_vector_columns(sheet, is_expected_pattern(sheet, options));
    if (!q.empty()) return pattern_columns(sheet, q, named, options);
  }
  std::optional<std::size_t> abscissa = named.temperature;
  if (!abscissa && columns_where(sheet, is_abscissa).empty()) {
    abscissa = unnamed_abscissa(sheet, named.data);
  }
  std::vector<Columns> all;
  for (const std::size_t data : named.data ? Indices{*named.data} : data_columns(sheet, abscissa, options)) {
    all.push_back(columns_around(data, sheet, named, options));
    if (all.back().temperature != data) continue;
    throw sheet.error(
        fmt::format("{} cannot be both the temperature and the data; give --temperature-column and --data-column",
                    sheet.describe(data)));
  }
  return all;
}

}  // namespace lcse::measurements
