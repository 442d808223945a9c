#include "formats/measurements/column_search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "formats/text/spelling.hpp"
#include "support/quoting.hpp"

namespace lcse::measurements {

Indices columns_where(const Sheet& sheet, const HeadingTest& test) {
  Indices found;
  for (std::size_t column = 0; column < sheet.headings.size(); ++column) {
    if (sheet.has_numbers[column] && test(sheet.headings[column])) found.push_back(column);
  }
  return found;
}

Indices columns_with(const Sheet& sheet, Role role) {
  return columns_where(sheet, [&](const Heading& heading) { return heading.role == role; });
}

Indices all_columns(const Sheet& sheet) {
  return columns_where(sheet, [](const Heading&) { return true; });
}

void prefer(Indices& columns, const Sheet& sheet, const HeadingTest& test) {
  const auto fails = [&](std::size_t column) { return !test(sheet.headings[column]); };
  if (!std::ranges::all_of(columns, fails)) std::erase_if(columns, fails);
}

std::string listed_columns(const Sheet& sheet, const Indices& columns) {
  constexpr std::size_t most = 12;
  std::string list;
  for (std::size_t i = 0; i < std::min(columns.size(), most); ++i) {
    list += (i > 0 ? ", " : "") + sheet.describe(columns[i]);
  }
  return columns.size() > most ? list + ", ..." : list;
}

std::size_t the_only(const Sheet& sheet, const Indices& columns, std::string_view what, std::string_view option) {
  if (columns.size() == 1) return columns.front();
  throw sheet.error(fmt::format("cannot tell which column holds {}: there are {}; choose one with {} NAME or NUMBER",
                                what, listed_columns(sheet, columns.empty() ? all_columns(sheet) : columns), option));
}

bool has_names(const Sheet& sheet) {
  return std::ranges::any_of(sheet.headings, [](const Heading& heading) { return !heading.text.empty(); });
}

void prefer_own(Indices& columns, const Sheet& sheet, std::size_t data) {
  if (columns.size() < 2 || columns.front() > data) return;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::size_t end = i + 1 < columns.size() ? columns[i + 1] : sheet.headings.size();
    const auto between = std::span(sheet.headings).subspan(columns[i] + 1, end - columns[i] - 1);
    const auto is_data = [](const Heading& h) {
      return h.role == Role::data || h.quantity || h.conditions.any_named();
    };
    if (std::ranges::none_of(between, is_data)) return;
  }
  columns = {*std::prev(std::ranges::upper_bound(columns, data))};
}

Indices all_or_one(const Sheet& sheet, const Indices& columns, const MeasurementOptions& options) {
  bool distinct = columns.size() > 1;
  for (const std::size_t column : columns) {
    const Conditions& conditions = sheet.headings[column].conditions;
    const auto is_same = [&](std::size_t other) { return sheet.headings[other].conditions.same_values(conditions); };
    // What one heading states, the others must state too. Only zero field has no direction.
    const auto states_more = [&](std::size_t other) {
      const Conditions& those = sheet.headings[other].conditions;
      return (those.temperature.value && !conditions.temperature.value) ||
             (those.field.value && !conditions.field.value) ||
             (those.direction.value && !conditions.direction.value && conditions.field.value != 0.0);
    };
    distinct = distinct && std::ranges::count_if(columns, is_same) == 1 && std::ranges::none_of(columns, states_more);
  }
  if (!distinct && !(options.all_sweeps && !columns.empty())) {
    return {the_only(sheet, columns, "the data", "--data-column")};
  }
  if (columns.size() <= limits::curve_columns) return columns;
  throw sheet.error(
      fmt::format("more than the limit of {} columns of data; choose one with --data-column, or list the "
                  "curves one below the other",
                  limits::curve_columns));
}

bool follows_abscissa(const Sheet& sheet, std::size_t column) {
  return column > 0 && (is_abscissa(sheet.headings[column - 1]) || miller_index(sheet.headings[column - 1]));
}

std::optional<std::size_t> field_column(const Sheet& sheet, std::size_t data, const Indices& taken) {
  Indices columns = columns_with(sheet, Role::field);
  std::erase_if(columns, [&](std::size_t column) { return std::ranges::count(taken, column) > 0; });
  if (columns.empty()) return std::nullopt;
  prefer_own(columns, sheet, data);
  prefer(columns, sheet, [](const Heading& h) { return h.described; });
  // One field may be given in two units. A second field is for the user to judge, unless it is zero.
  const auto strongest = [&](const Heading& h) {
    return sheet.largest[&h - sheet.headings.data()] * parse_field_unit(h.unit).value_or(0);
  };
  prefer(columns, sheet, [&](const Heading& h) { return strongest(h) > 0; });
  const double first = strongest(sheet.headings[columns.front()]);
  if (std::ranges::all_of(
          columns, [&](std::size_t c) { return std::abs(strongest(sheet.headings[c]) - first) <= 0.02 * first; })) {
    prefer(columns, sheet, [](const Heading& h) { return parse_field_unit(h.unit) == 1.0; });
    return columns.front();
  }
  return the_only(sheet, columns, "the field", "--field-column");
}

std::optional<std::size_t> named_column(const Sheet& sheet, const std::optional<std::string>& wanted,
                                        std::string_view option) {
  if (!wanted) return std::nullopt;
  for (std::size_t column = 0; column < sheet.headings.size(); ++column) {
    if (*wanted == std::to_string(column + 1)) return column;
  }
  const std::string plain = plain_spelling(*wanted);
  Indices columns =
      columns_where(sheet, [&](const Heading& h) { return h.name == plain || plain_spelling(h.text) == plain; });
  prefer(columns, sheet, [&](const Heading& h) { return h.text == *wanted; });
  if (columns.size() == 1) return columns.front();
  throw sheet.error(fmt::format("{} {} names {}; give the name or the number of one of {}", option, in_quotes(*wanted),
                                columns.empty() ? "no column of numbers" : "several columns",
                                listed_columns(sheet, columns.empty() ? all_columns(sheet) : columns)));
}

}  // namespace lcse::measurements
