#include "formats/measurements/columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include "support/quoting.hpp"

namespace lcse::measurements {
namespace {

using Indices = std::vector<std::size_t>;
using Test = std::function<bool(const Heading&)>;

Indices columns_where(const Sheet& sheet, const Test& test) {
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

/// Keeps only the columns that pass the test, if any do.
void prefer(Indices& columns, const Sheet& sheet, const Test& test) {
  const auto fails = [&](std::size_t column) { return !test(sheet.headings[column]); };
  if (!std::ranges::all_of(columns, fails)) std::erase_if(columns, fails);
}

std::string listed(const Sheet& sheet, const Indices& columns) {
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
                                what, listed(sheet, columns.empty() ? all_columns(sheet) : columns), option));
}

bool has_names(const Sheet& sheet) {
  return std::ranges::any_of(sheet.headings, [](const Heading& heading) { return !heading.text.empty(); });
}

std::size_t temperature_column(const Sheet& sheet, std::optional<std::size_t> data) {
  Indices columns = columns_with(sheet, Role::temperature);
  prefer(columns, sheet, [](const Heading& h) { return is_one_of(h.name, {"t", "temp", "temperature"}); });
  if (columns.empty() && (!has_names(sheet) || all_columns(sheet).size() == 2)) {
    columns = columns_with(sheet, Role::other);
    std::erase(columns, data);
    if (!columns.empty()) return columns.front();
  }
  return the_only(sheet, columns, "the temperature", "--temperature-column");
}

std::optional<Quantity> quantity_under(const Heading& heading) {
  const std::optional<Unit> unit = parse_unit(heading.unit);
  return heading.quantity || !unit ? heading.quantity : quantity_of(*unit);
}

/// Of several forms of one measurement, takes the one that needs the least converting.
std::size_t data_column(const Sheet& sheet, std::size_t temperature, const MeasurementOptions& options) {
  Indices columns = columns_with(sheet, Role::data);
  if (columns.empty()) {
    columns = columns_with(sheet, Role::other);
    std::erase(columns, temperature);
    if (!has_names(sheet) && !columns.empty()) return columns.front();
  }
  prefer(columns, sheet, [&](const Heading& h) {
    const std::optional<Quantity> quantity = quantity_under(h);
    return quantity && options.quantity == name_of(*quantity);
  });
  prefer(columns, sheet, [](const Heading& h) { return quantity_under(h) != Quantity::moment; });
  prefer(columns, sheet, [](const Heading& h) {
    return parse_unit(h.unit).value_or(Unit{.amount = Amount::mole}).amount == Amount::mole;
  });
  for (const Quantity quantity : {Quantity::chi, Quantity::chi_t}) {
    prefer(columns, sheet, [&](const Heading& h) { return quantity_under(h) == quantity; });
  }
  return the_only(sheet, columns, "the susceptibility", "--data-column");
}

/// An error column counts only if it plainly belongs to the data column and has its unit.
std::optional<std::size_t> error_column(const Sheet& sheet, std::size_t data) {
  const Heading& of_data = sheet.headings[data];
  const Indices columns = columns_where(sheet, [&](const Heading& h) {
    return h.role == Role::error && (h.unit.empty() || h.unit == of_data.unit) &&
           (!h.quantity || h.quantity == quantity_under(of_data));
  });
  if (std::ranges::count(columns, data + 1) > 0) return data + 1;
  if (columns.size() == 1 && columns.front() > data && columns_with(sheet, Role::data).size() <= 1) {
    return columns.front();
  }
  return std::nullopt;
}

std::optional<std::size_t> field_column(const Sheet& sheet) {
  Indices columns = columns_with(sheet, Role::field);
  if (columns.empty()) return std::nullopt;
  prefer(columns, sheet, [](const Heading& h) { return parse_field_unit(h.unit) == 1.0; });
  return the_only(sheet, columns, "the field", "--field-column");
}

}  // namespace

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
                                listed(sheet, columns.empty() ? all_columns(sheet) : columns)));
}

Columns choose_columns(const Sheet& sheet, const MeasurementOptions& options) {
  const std::optional<std::size_t> temperature =
      named_column(sheet, options.temperature_column, "--temperature-column");
  const std::optional<std::size_t> data = named_column(sheet, options.data_column, "--data-column");
  Columns columns;
  columns.temperature = temperature ? *temperature : temperature_column(sheet, data);
  columns.data = data ? *data : data_column(sheet, columns.temperature, options);
  columns.error = options.error_column ? named_column(sheet, options.error_column, "--error-column")
                                       : error_column(sheet, columns.data);
  columns.field =
      options.field_column ? named_column(sheet, options.field_column, "--field-column") : field_column(sheet);
  if (columns.temperature == columns.data) {
    throw sheet.error(
        fmt::format("{} cannot be both the temperature and the data; give --temperature-column and --data-column",
                    sheet.describe(columns.data)));
  }
  return columns;
}

}  // namespace lcse::measurements
