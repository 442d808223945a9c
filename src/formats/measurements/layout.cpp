#include "formats/measurements/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <span>
#include <utility>

#include "formats/measurements/header.hpp"
#include "formats/measurements/labels.hpp"
#include "support/quoting.hpp"

namespace lcse::measurements {
namespace {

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

bool is_number(std::string_view cell) { return parse_number(cell) || cell == unsaved_formula; }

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

/// The numbers in a line that is split at spaces, without those in a column of notes: "15.5,0.012,ZFC 0.1 T run 2"
/// has none, since its separator is the comma.
std::ptrdiff_t numbers_between_blanks(std::string_view line, const Cells& words) {
  Cells cells;
  Cells parts;
  const auto is_several_numbers = [&](std::string_view cell) {
    split_cells(cell, blanks, parts);
    return parts.size() > 1 && std::ranges::all_of(parts, is_number);
  };
  for (const char separator : {'\t', ';', '|', ','}) {
    if (line.find(separator) == std::string_view::npos) continue;
    split_cells(line, separator, cells);
    const std::ptrdiff_t numbers = std::ranges::count_if(cells, is_number);
    const bool in_cells = numbers >= 2 || (separator == '\t' && std::ssize(cells) - std::ranges::count(cells, "") >= 2);
    if (in_cells && std::ranges::none_of(cells, is_several_numbers))
      return separator == '\t' && numbers >= 2 ? numbers : 0;
  }
  const std::ptrdiff_t numbers = std::ranges::count_if(words, is_number);
  const bool is_title = !is_number(words.front()) && contains(line, "=");  // "H = 90 000 Oe"
  return is_title ? 0 : numbers;
}

/// The one that gives the most numbers. The order settles "2,5;0,01", which has two numbers between commas too.
char find_separator(const std::vector<Lines>& sample) {
  char best = ',';
  std::ptrdiff_t most = 0;
  for (const char separator : {'\t', ';', '|', blanks, ','}) {
    std::ptrdiff_t numbers = 0;
    for (const auto& [place, cells] : rows_of_numbers(sample, separator)) {
      numbers += separator == blanks ? numbers_between_blanks(sample[place].text(), cells)
                                     : std::ranges::count_if(cells, is_number);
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

/// In a table separated by spaces, the column at which notes begin, which may have any number of words.
std::optional<std::size_t> first_note_column(const Rows& rows) {
  const std::vector<std::size_t> counts = numbers_by_column(rows);
  const auto column = static_cast<std::size_t>(
      std::ranges::find_if(counts, [&](std::size_t count) { return 2 * count <= rows.size(); }) - counts.begin());
  const bool has_words = std::ranges::any_of(rows, [&](const auto& row) {
    return column < row.second.size() && !is_number(row.second[column]) && !is_missing(row.second[column]);
  });
  return column >= 2 && has_words ? std::optional(column) : std::nullopt;
}

/// A name for each column, or an empty one.
Names name_columns(std::span<const Lines> above, const Rows& rows, Sheet& sheet) {
  const std::size_t width = usual_width(rows);
  const std::size_t notes = sheet.separator == blanks ? first_note_column(rows).value_or(0) : 0;
  Names names = read_header(above, width, sheet);
  if (notes > 0 && (sheet.header.empty() || names.size() == notes + 1)) {
    for (const std::size_t count : {notes + 1, notes}) {
      names = sheet.header.empty() ? read_header(above, count, sheet) : names;
    }
    if (!sheet.header.empty()) {
      names.resize(notes);
      sheet.widest_row = limits::data_columns;
      return names;
    }
  }
  // Beside a short curve, most rows are narrower than the header.
  const std::size_t widest = numbers_by_column(rows).size();
  if (sheet.header.empty() && names.empty() && widest > width) names = read_header(above, widest, sheet);
  names.resize(std::max(names.size(), width));
  return names;
}

/// Without a header, lines with numbers just above the rows may be titles or damaged rows, so the user is told.
void note_doubtful_titles(std::span<const Lines> above, const Sheet& sheet, Notes& notes) {
  if (!sheet.header.empty()) return;
  std::size_t count = 0;
  Lines first;
  Cells cells;
  for (const Lines& line : above) {
    sheet.split(line, cells);
    if (comment_of(line.text(), sheet.separator) || std::ranges::none_of(cells, is_number)) continue;
    if (count++ == 0) first = line;
  }
  if (count == 0) return;
  notes.push_back(fmt::format("left out {}line {}: {} is not a whole row of numbers",
                              count > 1 ? fmt::format("{} lines, first ", count) : "", first.number(),
                              in_quotes(without_controls(trimmed(first.text())))));
}

DecimalMark decimal_mark(const Rows& rows) {
  for (const auto& [place, cells] : rows) {
    for (const std::string_view cell : cells) {
      const std::size_t mark = cell.find_last_of(".,");
      if (mark != std::string_view::npos && is_number(cell))
        return cell[mark] == ',' ? DecimalMark::comma : DecimalMark::point;
    }
  }
  return DecimalMark::unknown;
}

void survey_columns(const Rows& rows, Sheet& sheet) {
  for (std::size_t column = 0; column < sheet.headings.size(); ++column) {
    std::optional<double> first;
    bool varies = false;
    double largest = 0;
    std::size_t filled = 0;
    for (const auto& [place, cells] : rows) {
      if (column >= cells.size() || !is_number(cells[column])) continue;
      const std::optional<double> value = parse_number(cells[column]);
      if (filled++ == 0) first = value;
      varies = varies || !value || value != first;
      largest = std::max(largest, std::abs(value.value_or(0)));
    }
    const Cells& top = rows.begin()->second;
    sheet.has_numbers.push_back(filled > 0);
    sheet.varies.push_back(varies);
    sheet.largest.push_back(largest);
    sheet.sparse.push_back(2 * filled <= rows.size() && column < top.size() && is_number(top[column]));
  }
}

/// Mantid names the abscissa in a title: "The X-axis unit is: d-Spacing, The Y-axis unit is: Counts".
void name_abscissa(std::span<const Lines> above, Sheet& sheet) {
  constexpr std::string_view lead = "X-axis unit is:";
  for (const Lines& line : above) {
    const std::size_t place = line.text().find(lead);
    if (place == std::string_view::npos || is_abscissa(sheet.headings.front())) continue;
    const std::string_view rest = line.text().substr(place + lead.size());
    sheet.headings.front() = parse_heading(trimmed(rest.substr(0, rest.find(','))));
  }
}

}  // namespace

Sheet table_sheet(const std::string& file, std::string_view text, const MeasurementOptions& options, Notes& notes) {
  const std::vector<Lines> sample = first_lines(text);
  Sheet sheet;
  sheet.file = file;
  sheet.separator = find_separator(sample);
  Cells cells;
  for (const Lines& line : sample) sheet.split(line, cells);
  Rows rows = rows_of_numbers(sample, sheet.separator);
  if (rows.empty()) {
    throw sheet.error(
        "found no rows of numbers; each line needs a temperature and a value, separated by a comma, a semicolon, a tab "
        "or spaces");
  }
  const std::span<const Lines> above = std::span(sample).first(first_row(rows));
  rows.erase(rows.begin(), rows.find(above.size()));
  sheet.rows = above.empty() ? Lines(text) : above.back();
  sheet.mark = decimal_mark(rows);
  for (const std::string& name : name_columns(above, rows, sheet))
    sheet.headings.push_back(parse_heading(name, sheet.mark));
  note_doubtful_titles(above, sheet, notes);
  name_abscissa(above, sheet);
  const std::vector<std::size_t> labels = read_labels(above, sheet);
  sheet.read_titles(Lines(text), labels);
  survey_columns(rows, sheet);
  describe_columns(options, sheet);
  share_names(sheet);
  return sheet;
}

}  // namespace lcse::measurements
