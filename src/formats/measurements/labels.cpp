#include "formats/measurements/labels.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/measurements/header.hpp"

namespace lcse::measurements {
namespace {

using Labels = std::vector<Heading>;

/// The first column of each curve that has an abscissa of its own, and then the table's width.
std::vector<std::size_t> group_bounds(const Sheet& sheet) {
  const auto first = std::ranges::find_if(sheet.headings, is_abscissa);
  std::vector<std::size_t> bounds{0};
  for (auto heading = first; heading != sheet.headings.end(); ++heading) {
    if (heading != first && heading->role == first->role && !is_abscissa(*(heading - 1)))
      bounds.push_back(heading - sheet.headings.begin());
  }
  bounds.push_back(sheet.headings.size());
  return bounds;
}

bool is_label(const Heading& cell) { return !cell.text.empty(); }

/// One label for each column. In "B (T), 0, 3, 9" the first cell says what the numbers are.
Labels labels_in(const Lines& line, const Sheet& sheet) {
  Cells cells;
  split_cells(comment_of(line.text(), sheet.separator).value_or(line.text()), sheet.separator, cells);
  line_up(cells, sheet.separator, sheet.headings.size());
  cells.resize(sheet.headings.size());
  const Role lead = parse_heading(cells.front()).role;
  Labels labels;
  for (const std::string_view cell : cells) {
    const bool counted = parse_number(cell) && (lead == Role::field || lead == Role::temperature);
    labels.push_back(parse_label(counted            ? fmt::format("{} = {}", cells.front(), cell)
                                 : is_missing(cell) ? ""
                                                    : std::string(cell),
                                 sheet.mark));
  }
  return labels;
}

/// A title such as "B = 9 T, H || c" has cells too, but they do not belong to columns.
bool are_labels(const Labels& labels, const Sheet& sheet, bool has_groups, bool in_comment) {
  const auto count = [&](const auto& test) { return std::ranges::count_if(labels, test); };
  if (!is_label(labels.front()) && count(is_label) > 1 && !in_comment) return true;
  const auto telling = count([](const Heading& h) { return h.conditions.any() || h.role == Role::data; });
  if (telling == 0 || count([&](const Heading& h) { return is_label(h) && h.text != labels.front().text; }) == 0)
    return false;
  if (!is_label(labels.front())) return true;
  const auto several_give = [&](auto condition) {
    return count([&](const Heading& h) {
             return (h.conditions.*condition).is_named() && !is_abscissa(sheet.headings[&h - labels.data()]);
           }) > 1;
  };
  return !in_comment && (has_groups || several_give(&Conditions::field) || several_give(&Conditions::temperature) ||
                         several_give(&Conditions::direction));
}

/// Where some labels of a row give a condition, the others give it in words that we do not know.
void doubt_unknown_labels(Labels& labels) {
  const auto doubt = [&](auto condition) {
    if (std::ranges::none_of(labels, [&](const Heading& h) { return (h.conditions.*condition).value.has_value(); }))
      return;
    for (Heading& label : labels) {
      if (is_label(label) && !label.conditions.any() && !is_abscissa(label))
        (label.conditions.*condition).unread = {label.text};
    }
  };
  doubt(&Conditions::temperature);
  doubt(&Conditions::field);
  doubt(&Conditions::direction);
}

/// Under the label "9 T", the heading "C 0 T" keeps its own field.
void add_label(Heading& heading, const Heading& label, bool own_column) {
  if (!is_label(label) || is_abscissa(heading) || !(own_column || label.conditions.any_named())) return;
  const std::string text(trimmed(heading.text + " " + label.text));
  Conditions conditions = label.conditions;
  conditions.update(heading.conditions);
  if (own_column && heading.name.empty() && !label.name.empty() && label.role == Role::data) {
    const std::string unit = heading.unit;
    heading = label;
    if (!unit.empty()) heading.unit = unit;
  }
  if (own_column && heading.unit.empty() && label.role == Role::data) heading.unit = label.unit;
  if (label.conditions.any_named() || heading.text.empty()) heading.text = text;
  conditions.magnetic_only = heading.conditions.magnetic_only;
  heading.conditions = conditions;
}

/// The one label of a group holds for all of it. Otherwise a label above the names reaches as far as the next.
void add_labels(const Labels& labels, const std::vector<std::size_t>& bounds, bool reaches, Sheet& sheet) {
  for (std::size_t group = 0; group + 1 < bounds.size(); ++group) {
    const auto own = std::span(labels).subspan(bounds[group], bounds[group + 1] - bounds[group]);
    const bool single = bounds.size() > 2 && std::ranges::count_if(own, is_label) == 1;
    const Heading* label = single ? &*std::ranges::find_if(own, is_label) : own.data();
    for (std::size_t i = 0; i < own.size(); ++i) {
      if (!single && (is_label(own[i]) || !reaches)) label = &own[i];
      add_label(sheet.headings[bounds[group] + i], *label, label == &own[i]);
    }
  }
}

}  // namespace

std::vector<std::size_t> read_labels(std::span<const Lines> above, Sheet& sheet) {
  constexpr std::ptrdiff_t farthest = 4;  // lines from the names
  const auto header = std::ranges::find_if(
      above, [&](const Lines& line) { return trimmed(line.text()).data() == sheet.header.data(); });
  if (sheet.separator == blanks || header == above.end()) return {};
  const std::vector<std::size_t> bounds = group_bounds(sheet);
  std::vector<std::size_t> used;
  const std::ptrdiff_t place = header - above.begin();
  // From the bottom up, so that the nearer label holds.
  for (std::ptrdiff_t i = std::min(place + farthest, std::ssize(above) - 1); i >= 0 && i >= place - farthest; --i) {
    if (i == place) continue;
    Labels labels = labels_in(above[i], sheet);
    if (!are_labels(labels, sheet, bounds.size() > 2, comment_of(above[i].text(), sheet.separator).has_value()))
      continue;
    doubt_unknown_labels(labels);
    add_labels(labels, bounds, i < place, sheet);
    used.push_back(above[i].number());
    const auto last = std::find_if(labels.rbegin(), labels.rend(), is_label);
    sheet.widest_row = std::max<std::size_t>(sheet.widest_row, labels.rend() - last);
    if (above[i].number() > sheet.rows.number()) sheet.rows = above[i];
  }
  return used;
}

void describe_columns(const MeasurementOptions& options, Sheet& sheet) {
  for (const auto& [column, text] : options.columns) {
    if (column >= sheet.headings.size()) {
      throw sheet.error(
          fmt::format("--columns describes column {}, but there are only {}", column + 1, sheet.headings.size()));
    }
    Heading& heading = sheet.headings[column];
    const Heading given = parse_heading(text);
    if (is_ignored(text)) {
      heading = {.text = heading.text, .name = "-"};
      sheet.has_numbers[column] = false;
    } else if (given.name.empty() && given.conditions.any()) {
      heading.conditions = {.magnetic_only = heading.conditions.magnetic_only};
      heading.conditions.update(given.conditions);
      heading.text = text;
      if (!given.unit.empty()) heading.unit = given.unit;
    } else {
      heading = given;
    }
    heading.described = true;
  }
}

void share_names(Sheet& sheet) {
  const Heading* last = nullptr;
  for (Heading& heading : sheet.headings) {
    if (heading.role == Role::data && !heading.name.empty()) last = &heading;
    const bool labelled =
        heading.name.empty() && (heading.conditions.any_named() || (is_label(heading) && heading.unit.empty()));
    if (last == nullptr || !labelled || (heading.role != Role::other && heading.unit != last->unit)) continue;
    Heading shared = *last;
    shared.text = heading.text;
    shared.conditions = heading.conditions;
    shared.conditions.magnetic_only = last->conditions.magnetic_only;
    if (!heading.unit.empty()) shared.unit = heading.unit;
    heading = shared;
  }
}

}  // namespace lcse::measurements
