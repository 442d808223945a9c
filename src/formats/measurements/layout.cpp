#include "formats/measurements/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <span>
#include <utility>

#include "support/quoting.hpp"

namespace lcse::measurements {
namespace {

using Names = std::vector<std::string>;

/// The layout is judged from the start of the file.
std::vector<Lines> first_lines(std::string_view text) {
  constexpr std::size_t most_lines = 10000;
  constexpr std::size_t most_bytes = std::size_t{2} << 20;
  std::vector<Lines> sample;
  std::size_t bytes = 0;
  for (Lines line(text); sample.size() < most_lines && bytes < most_bytes && line.advance();) {
    sample.push_back(line);
    bytes += line.text().size();
  }
  return sample;
}

bool is_number(std::string_view cell) { return parse_number(cell).has_value(); }

/// The cells of the lines that hold two numbers or more, by their place in the sample.
using Rows = std::map<std::size_t, Cells>;

Rows rows_of_numbers(const std::vector<Lines>& sample, char separator) {
  Rows rows;
  Cells cells;
  for (std::size_t i = 0; i < sample.size(); ++i) {
    if (comment_of(sample[i].text(), separator)) continue;
    split_cells(sample[i].text(), separator, cells);
    if (std::ranges::count_if(cells, is_number) >= 2) rows[i] = cells;
  }
  return rows;
}

/// Whether tabs only line the columns up, so that several in a row do not mean empty cells. That shows in rows, or in
/// a header, with as many filled cells as the others but another number of tabs.
bool tabs_are_padding(const std::vector<Lines>& sample) {
  const Rows tabbed = rows_of_numbers(sample, '\t');
  const Rows blank = rows_of_numbers(sample, blanks);
  const auto has_gap = [](const auto& row) { return std::ranges::count(row.second, "") > 0; };
  const auto all_have = [](const Rows& rows, std::size_t width) {
    return std::ranges::all_of(rows, [&](const auto& row) { return row.second.size() == width; });
  };
  if (blank.size() != tabbed.size() || std::ranges::none_of(tabbed, has_gap)) return false;
  const auto& [first, cells] = *tabbed.begin();
  const std::size_t filled = blank.begin()->second.size();
  Cells header;
  if (first > 0) split_cells(sample[first - 1].text(), '\t', header);
  return all_have(blank, filled) && (!all_have(tabbed, cells.size()) || header.size() == filled);
}

/// The one that gives the most numbers. The order settles "2,5;0,01", which has two numbers between commas too.
char find_separator(const std::vector<Lines>& sample) {
  char best = ',';
  std::ptrdiff_t most = 0;
  for (const char separator : {'\t', ';', '|', blanks, ','}) {
    std::ptrdiff_t numbers = 0;
    for (const auto& [place, cells] : rows_of_numbers(sample, separator)) {
      numbers += std::ranges::count_if(cells, is_number);
    }
    if (numbers > most) std::tie(best, most) = std::pair(separator, numbers);
  }
  if (best == '\t' && tabs_are_padding(sample)) return blanks;
  return best;
}

std::size_t usual_width(const Rows& rows) {
  std::map<std::size_t, std::size_t> counts;
  for (const auto& [place, cells] : rows) ++counts[cells.size()];
  return std::ranges::max_element(counts, {}, [](const auto& entry) { return std::pair(entry.second, entry.first); })
      ->first;
}

/// In how many of the rows each column has a number.
std::vector<std::size_t> numbers_by_column(const Rows& rows) {
  std::vector<std::size_t> counts;
  for (const auto& [place, cells] : rows) {
    counts.resize(std::max(counts.size(), cells.size()));
    for (std::size_t column = 0; column < cells.size(); ++column) counts[column] += is_number(cells[column]) ? 1 : 0;
  }
  return counts;
}

/// The first row without text where most rows have numbers. Those above it are titles, like "run 12 at 1000 Oe".
std::size_t first_row(const Rows& rows) {
  const std::vector<std::size_t> counts = numbers_by_column(rows);
  for (const auto& [place, cells] : rows) {
    bool fits = true;
    for (std::size_t column = 0; column < cells.size(); ++column) {
      if (2 * counts[column] > rows.size() && !is_number(cells[column]) && !is_missing(cells[column])) fits = false;
    }
    if (fits) return place;
  }
  return rows.begin()->first;
}

/// Ways to tell where a name ends in a header whose names may hold spaces themselves.
enum class Break : std::uint8_t { wide_gap, word, closing_bracket };

Names join_words(std::string_view line, Break rule) {
  Cells words;
  split_cells(line, blanks, words);
  Names names;
  std::string_view last;
  std::ptrdiff_t depth = 0;
  for (const std::string_view word : words) {
    const bool is_unit = word.starts_with('(') || word.starts_with('[') || word.starts_with('/') || last.ends_with('/');
    bool starts = depth <= 0 && !is_unit;
    if (rule == Break::wide_gap) {
      starts = !last.empty() && (word.data() > last.data() + last.size() + 1 || word.data()[-1] == '\t');
    }
    if (rule == Break::closing_bracket) starts = starts && (last.ends_with(')') || last.ends_with(']'));
    if (starts || names.empty()) names.emplace_back();
    names.back() += (names.back().empty() ? "" : " ") + std::string(word);
    for (const char c : word) depth += (c == '(' || c == '[' ? 1 : 0) - (c == ')' || c == ']' ? 1 : 0);
    last = word;
  }
  return names;
}

/// A line above the data as one name for each column, or nothing if it cannot be one.
Names names_in(std::string_view line, char separator, std::size_t width) {
  constexpr std::size_t longest = 1 << 16;
  if (line.size() > longest) return {};
  line = comment_of(line, separator).value_or(line);
  Cells cells;
  for (const char mark : {separator, ',', ';'}) {
    if (mark == blanks) continue;
    split_cells(line, mark, cells);
    const auto filled = [&] { return std::ranges::count_if(cells, [](std::string_view c) { return !c.empty(); }); };
    const bool gaps_pad = mark == '\t' && cells.size() > width && std::cmp_equal(filled(), width);
    if (gaps_pad) std::erase(cells, "");
    if (mark == separator ? filled() >= 2 : cells.size() == width) return {cells.begin(), cells.end()};
  }
  for (const Break rule : {Break::word, Break::wide_gap, Break::closing_bracket}) {
    if (Names names = join_words(line, rule); names.size() == width) return names;
  }
  return {};
}

bool is_units_row(const Names& names) {
  return std::ranges::any_of(names, [](const std::string& name) {
    const Heading heading = parse_heading(name);
    return heading.name.empty() && (heading.role == Role::temperature || heading.role == Role::data);
  });
}

bool is_names_row(const Names& names) {
  return std::ranges::any_of(names, [](const std::string& name) {
    const Heading heading = parse_heading(name);
    return !heading.name.empty() && (heading.role == Role::temperature || heading.role == Role::data);
  });
}

void append_units(Names& names, const Names& units) {
  names.resize(std::max(names.size(), units.size()));
  for (std::size_t column = 0; column < units.size(); ++column) {
    const std::string& unit = units[column];
    if (is_missing(unit) || !parse_heading(names[column]).unit.empty()) continue;
    const bool bracketed = (unit.starts_with('(') && unit.ends_with(')')) || unit.starts_with('[');
    names[column] = trimmed(names[column] + (bracketed ? " " + unit : " (" + unit + ")"));
  }
}

/// The names, with the units from a row below them. Moves the start of the sheet's rows up to just below both.
Names read_header(std::span<const Lines> above, std::size_t width, Sheet& sheet) {
  constexpr std::size_t farthest = 30;  // lines between a header and the data
  Names units;
  Names nearest;
  for (std::size_t up = 1; up <= std::min(above.size(), farthest); ++up) {
    const Lines& line = above[above.size() - up];
    Names names = names_in(line.text(), sheet.separator, width);
    const bool is_comment = comment_of(line.text(), sheet.separator).has_value();
    if (is_comment && names.size() != width) continue;
    if (up == 1 && !is_comment && std::ranges::none_of(names, is_number)) nearest = names;
    if (units.empty() && is_units_row(names) && !is_names_row(names)) {
      units = names;
      sheet.rows = line;
    } else if (is_names_row(names) || (!units.empty() && !names.empty())) {
      if (units.empty()) sheet.rows = line;
      sheet.header = trimmed(line.text());
      sheet.widest_row = names.size();
      append_units(names, units);
      return names;
    }
  }
  return units.empty() ? nearest : units;
}

/// Without a header, a line with a number just above the rows may be a title or a damaged row, so the user is told.
void note_doubtful_title(const Sheet& sheet, Notes& notes) {
  if (!sheet.header.empty() || comment_of(sheet.rows.text(), sheet.separator)) return;
  Cells cells;
  sheet.split(sheet.rows, cells);
  if (std::ranges::none_of(cells, is_number)) return;
  notes.push_back(fmt::format("left out line {}: {} is not a whole row of numbers", sheet.rows.number(),
                              in_quotes(without_controls(trimmed(sheet.rows.text())))));
}

}  // namespace

Sheet table_sheet(const std::string& file, std::string_view text, Notes& notes) {
  const std::vector<Lines> sample = first_lines(text);
  Sheet sheet;
  sheet.file = file;
  sheet.separator = find_separator(sample);
  Cells cells;
  for (const Lines& line : sample) sheet.split(line, cells);
  const Rows rows = rows_of_numbers(sample, sheet.separator);
  if (rows.empty()) {
    throw sheet.error(
        "found no rows of numbers; each line needs a temperature and a value, separated by a comma, a semicolon, a tab "
        "or spaces");
  }
  const std::size_t first = first_row(rows);
  const std::size_t width = usual_width(rows);
  sheet.rows = first > 0 ? sample[first - 1] : Lines(text);
  Names names = read_header(std::span(sample).first(first), width, sheet);
  note_doubtful_title(sheet, notes);
  names.resize(std::max(names.size(), width));
  std::vector<std::size_t> counts = numbers_by_column(Rows(rows.find(first), rows.end()));
  counts.resize(names.size());
  for (std::size_t column = 0; column < names.size(); ++column) {
    sheet.headings.push_back(parse_heading(names[column]));
    sheet.has_numbers.push_back(counts[column] > 0);
  }
  return sheet;
}

}  // namespace lcse::measurements
