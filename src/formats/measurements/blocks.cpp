#include "formats/measurements/blocks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/measurements/header.hpp"
#include "support/quoting.hpp"

namespace lcse::measurements {
namespace {

constexpr std::size_t most_blocks = 10000;

/// The rows that have one value in a column.
struct Extent {
  std::size_t count = 0;
  double lowest = std::numeric_limits<double>::infinity();
  double highest = -std::numeric_limits<double>::infinity();
};
using Extents = std::map<std::string_view, Extent>;

/// Whether the values are about equally frequent, and two of them share half their range of the abscissa. A gain or a
/// status code changes with the temperature, or now and then, and so does not pass.
bool cover_same_range(const Extents& extents) {
  const auto count_of = [](const auto& entry) { return entry.second.count; };
  const Extent common = std::ranges::max_element(extents, {}, count_of)->second;
  const std::size_t fewest = std::ranges::min_element(extents, {}, count_of)->second.count;
  const auto overlaps = [&](const auto& entry) {
    const Extent& one = entry.second;
    return 2 * (std::min(one.highest, common.highest) - std::max(one.lowest, common.lowest)) > one.highest - one.lowest;
  };
  return fewest >= 3 && 4 * fewest >= common.count && std::ranges::count_if(extents, overlaps) > 1;
}

bool tells_curves_apart(const Heading& heading, const Extents& extents, bool has_numbers) {
  const auto is_condition = [](const auto& entry) {
    const Heading label = parse_label(entry.first);
    return label.conditions.any() && label.name.empty();
  };
  if (!has_numbers && std::ranges::all_of(extents, is_condition)) return true;
  if (extents.size() < 2 || (!heading.name.empty() && is_harmless(heading.name) && has_numbers)) return false;
  const auto counts_runs = [](const auto& entry) { return is_harmless(plain_spelling(entry.first)); };
  return !std::ranges::all_of(extents, counts_runs) && cover_same_range(extents);
}

/// Each column's values in the first rows; none for a column that has many, or that starts with an empty cell.
std::vector<Extents> survey_values(const Sheet& sheet, std::size_t abscissa, const std::vector<std::size_t>& columns) {
  constexpr std::size_t most_values = 50;
  constexpr std::size_t most_rows = 20000;
  std::vector<Extents> all(columns.size());
  Cells last(columns.size());
  Cells cells;
  std::size_t count = 0;
  for (Lines row = sheet.rows; !columns.empty() && count < most_rows && row.advance();) {
    sheet.split(row, cells);
    cells.resize(sheet.headings.size());
    const std::optional<double> x = parse_number(cells[abscissa]);
    if (!x) continue;
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (!cells[columns[i]].empty()) last[i] = cells[columns[i]];
      if (all[i].size() > most_values) continue;
      Extent& extent = all[i][last[i]];
      extent = {extent.count + 1, std::min(extent.lowest, *x), std::max(extent.highest, *x)};
    }
    ++count;
  }
  for (Extents& extents : all) {
    if (extents.size() > most_values || extents.contains("")) extents.clear();
  }
  return all;
}

/// One temperature cannot be what sets a sweep of the temperature apart, so "25 k" may be 25 kOe.
bool contradicts_sweep(const Conditions& conditions, const Columns& columns) {
  return conditions.temperature.value && !conditions.field.value && columns.temperature == columns.abscissa();
}

Conditions setting_in(std::string_view cell, const Heading& heading, std::size_t line, DecimalMark mark) {
  Conditions conditions;
  const Unread unread{std::string(cell), line};
  if (heading.role == Role::rotation) {
    conditions.other = fmt::format("{} {}", cell, heading.unit);
    if (std::abs(parse_number(cell).value_or(1)) > 0.5)
      conditions.direction.unread = {heading.text + " = " + unread.text, line};
    return conditions;
  }
  if (heading.role == Role::direction) {
    conditions.direction.value = parse_direction(cell);
    if (!conditions.direction.value) conditions.direction.unread = unread;
  } else {
    conditions = parse_heading(cell, mark).conditions;
    if (heading.role == Role::field && !conditions.field.value) conditions.field.unread = unread;
    if (heading.role == Role::temperature && !conditions.temperature.value) conditions.temperature.unread = unread;
  }
  if (!conditions.any()) conditions.other = heading.text.empty() ? unread.text : heading.text + " = " + unread.text;
  return conditions;
}

}  // namespace

std::vector<std::size_t> setting_columns(const Sheet& sheet, const Columns& columns) {
  std::vector<std::size_t> settings;
  std::vector<std::size_t> candidates;
  for (std::size_t column = 0; column < sheet.headings.size(); ++column) {
    const Heading& heading = sheet.headings[column];
    if (columns.uses(column) || heading.name == "-") continue;
    const bool in_words = !sheet.has_numbers[column] && ((heading.role == Role::field && !columns.field) ||
                                                         (heading.role == Role::temperature && !columns.temperature));
    if (heading.role == Role::rotation || (!sheet.from_instrument && (heading.role == Role::direction || in_words))) {
      settings.push_back(column);
    } else if (!sheet.from_instrument && heading.role != Role::data && heading.role != Role::error &&
               heading.origin != Origin::computed &&
               !(is_abscissa(heading) && heading.role == sheet.headings[columns.abscissa()].role)) {
      candidates.push_back(column);
    }
  }
  const std::vector<Extents> extents = survey_values(sheet, columns.abscissa(), candidates);
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    const std::size_t column = candidates[i];
    if (!extents[i].empty() && tells_curves_apart(sheet.headings[column], extents[i], sheet.has_numbers[column]))
      settings.push_back(column);
  }
  return settings;
}

BlockReader::BlockReader(const Sheet& sheet, const Columns& columns)
    : sheet_(sheet),
      columns_(columns),
      sections_{{sheet.top.conditions, sheet.top.label, sheet.unknown_title}},
      settings_(columns.settings.size()) {
  for (const std::size_t column : {columns.abscissa(), columns.data})
    sections_.front().said.update(sheet.headings[column].conditions);
  if (contradicts_sweep(sheet.top.conditions, columns)) sections_.front().unknown = {std::string(sheet.top.label)};
}

bool BlockReader::repeats_header(std::string_view text, std::size_t line) {
  const Names names = names_in(text, sheet_.separator, sheet_.headings.size());
  if (std::max(columns_.abscissa(), columns_.data) >= names.size()) return false;
  const Heading abscissa = parse_heading(names[columns_.abscissa()], sheet_.mark);
  const Heading data = parse_heading(names[columns_.data], sheet_.mark);
  if (text != sheet_.header && !(is_abscissa(abscissa) && data.role == Role::data)) return false;
  const auto agrees = [&](const Heading& again, std::size_t column) {
    const Heading& first = sheet_.headings[column];
    return again.role == first.role && (again.unit.empty() || again.unit == first.unit) &&
           (!again.quantity || again.quantity == first.quantity);
  };
  if (text != sheet_.header && !entries_.empty() &&
      !(agrees(abscissa, columns_.abscissa()) && agrees(data, columns_.data))) {
    throw sheet_.error(line, "a second table with another header starts here; give each table a file of its own");
  }
  Section& section = sections_.back();
  section.said.update(data.conditions);
  const bool renamed = text != sheet_.header && !data.name.empty() && data.name != sheet_.headings[columns_.data].name;
  if (renamed) section.unknown = {data.text, line};
  return true;
}

void BlockReader::read_remark(std::string_view text, std::size_t line) {
  if (++remarks_ > most_blocks) {
    throw sheet_.error(line,
                       fmt::format("more than the limit of {} lines of text among the rows; delete some", most_blocks));
  }
  if (!entry_of_.empty()) sections_.emplace_back();
  entry_of_.clear();
  if (repeats_header(text, line)) return;
  const Remark remark = parse_remark(text, line, sheet_.mark);
  Section& section = sections_.back();
  section.label = text;
  section.said.update(remark.conditions);
  section.mentions_field = section.mentions_field || remark.mentions_field;

  if ((!remark.understood || contradicts_sweep(remark.conditions, columns_)) && !sheet_.from_instrument)
    section.unknown = {std::string(text), line};
}

std::size_t BlockReader::read_row(const Cells& cells, double abscissa, std::size_t line) {
  Section& section = sections_.back();
  section.lowest = std::min(section.lowest, abscissa);
  section.highest = std::max(section.highest, abscissa);
  for (std::size_t i = 0; i < settings_.size(); ++i) {
    const std::size_t column = columns_.settings[i];
    if (column >= cells.size() || cells[column].empty()) continue;  // written once, for the rows below too
    // A rotator's reading wavers by less than this.
    const std::optional<double> angle =
        sheet_.headings[column].role == Role::rotation ? parse_number(cells[column]) : std::nullopt;
    const double wavering = sheet_.headings[column].unit.starts_with("rad") ? 0.01 : 0.5;
    const auto near = std::ranges::find_if(entry_of_, [&](const auto& entry) {
      return angle && std::abs(parse_number(entry.first[i]).value_or(*angle + 1) - *angle) < wavering;
    });
    settings_[i] = near != entry_of_.end() ? near->first[i] : cells[column];
  }
  const auto [entry, is_new] = entry_of_.try_emplace(settings_, entries_.size());
  if (!is_new) return entry->second;
  if (entries_.size() >= most_blocks || entry_of_.size() > most_blocks / 10) {
    throw sheet_.error(line, "a column of angles or other settings has too many values to tell curves apart");
  }
  Conditions& conditions = entries_.emplace_back(Entry{sections_.size() - 1, {}}).settings;
  for (std::size_t i = 0; i < settings_.size(); ++i) {
    if (settings_[i].empty()) continue;
    Conditions setting = setting_in(settings_[i], sheet_.headings[columns_.settings[i]], line, sheet_.mark);
    if (!conditions.other.empty())
      setting.other = conditions.other + (setting.other.empty() ? "" : ", " + setting.other);
    conditions.update(setting);
  }
  return entry->second;
}

/// A section keeps the conditions of the one above only if its remarks are understood, or if its rows go on with the
/// same sweep, as they do after "helium refilled".
std::vector<Conditions> BlockReader::conditions_of_sections(Notes& warnings) const {
  std::vector<Conditions> held{sections_.front().said};
  // If the second block has "# 9 T", then "# off" above the first is its field, in a word that we do not know.
  const auto doubt_first = [&](auto condition) {
    const auto gives_it = [&](const Section& section) { return (section.said.*condition).value.has_value(); };
    if (!(held.front().*condition).is_named() && std::ranges::any_of(sections_, gives_it))
      (held.front().*condition).unread = sections_.front().unknown;
  };
  doubt_first(&Conditions::temperature);
  doubt_first(&Conditions::field);
  if (held.front().field.value != 0.0) doubt_first(&Conditions::direction);
  for (std::size_t i = 1; i < sections_.size(); ++i) {
    const Section& section = sections_[i];
    const Section& above = sections_[i - 1];
    Conditions conditions = held.back();
    const double shared = std::min(section.highest, above.highest) - std::max(section.lowest, above.lowest);
    const bool starts_again = 2 * shared > std::min(section.highest - section.lowest, above.highest - above.lowest);
    if (section.said.any()) conditions.other.clear();
    if (section.unknown && (starts_again || section.mentions_field)) {
      const auto forget = [&](auto& condition) {
        if (condition.value) condition = {std::nullopt, section.unknown};
      };
      forget(conditions.temperature);
      forget(conditions.field);
      forget(conditions.direction);
      conditions.other = in_quotes(section.unknown->text);
    } else if (section.unknown && !section.said.any() && section.lowest <= section.highest && warnings.size() < 10) {
      warnings.push_back(
          fmt::format("line {}, {}, is not understood; the rows below it are taken to go on with the same sweep",
                      section.unknown->line, in_quotes(section.unknown->text)));
    }
    conditions.update(section.said);
    held.push_back(conditions);
  }
  return held;
}

std::vector<Block> BlockReader::blocks(Notes& warnings) const {
  const std::vector<Conditions> held = conditions_of_sections(warnings);
  std::vector<Block> blocks;
  for (const auto& [section, settings] : entries_) {
    Block& block = blocks.emplace_back(Block{held[section], sections_.size() > 1 ? sections_[section].label : ""});
    block.conditions.update(settings);
    // A turned sample spoils a direction that the file names. If it names none, the user gives that of each sweep.
    const bool turned = settings.direction.unread && std::ranges::any_of(columns_.settings, [&](std::size_t c) {
                          return sheet_.headings[c].role == Role::rotation;
                        });
    const Condition<FieldDirection>& named = held[section].direction;
    if (turned && (!named.value || named.value->axes.size() == 3)) block.conditions.direction = named;

    for (const Conditions* label : {&settings, &sheet_.headings[columns_.data].conditions}) {
      if (columns_.kind == CurveKind::specific_heat && contradicts_sweep(*label, columns_))
        block.conditions.field = {std::nullopt, Unread{fmt::format("{:g} K", label->temperature.value.value_or(0))}};
    }
    if (!held[section].other.empty() && !settings.other.empty()) block.conditions.other += ", " + held[section].other;
  }
  // An angle that never changes separates no curves.
  const auto is_common = [&](const Block& block) { return block.conditions.other == blocks.front().conditions.other; };
  if (std::ranges::all_of(blocks, is_common)) {
    for (Block& block : blocks) block.conditions.other.clear();
  }
  return blocks;
}

}  // namespace lcse::measurements
