#include "formats/measurements/header.hpp"

#include <algorithm>
#include <utility>

namespace lcse::measurements {
namespace {

/// Ways to tell where a name ends in a header whose names may hold spaces themselves.
enum class Break : std::uint8_t { wide_gap, word, closing_bracket };

/// The words of "T = 2 K" and of "H || c" belong together.
bool continues_condition(std::string_view last, std::string_view word) {
  const auto is_link = [](std::string_view w) { return is_one_of(w, {"=", "||", "//", "at", "@"}); };
  const bool after_value = parse_number(last.substr(last.find('=') + 1)).has_value();
  return is_link(last) || is_link(word) ||
         (after_value && (parse_temperature_unit(word) || parse_field_unit(word)) && word != "C");
}

Names join_words(std::string_view line, Break rule) {
  Cells words;
  split_cells(line, blanks, words);
  Names names;
  std::string_view last;
  std::ptrdiff_t depth = 0;
  for (const std::string_view word : words) {
    const bool is_unit = word.starts_with('(') || word.starts_with('[') || word.starts_with('/') || last.ends_with('/');
    bool starts = depth <= 0 && !is_unit && !continues_condition(last, word);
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

/// What the cells of a line look like.
struct RowLook {
  bool units = false;     ///< one is a unit alone
  bool names = false;     ///< one surely names a column that we read
  bool letters = false;   ///< one is T or C, which could be a name or a unit
  bool data = false;      ///< one names a measured quantity
  bool abscissa = false;  ///< one names a temperature, a field or a wave vector
};

RowLook look_of(const Names& names) {
  RowLook look;
  std::size_t indices = 0;
  bool has_field = false;
  bool has_conditions = false;
  std::vector<Heading> headings;
  for (const std::string& name : names) {
    const Heading& heading = headings.emplace_back(parse_heading(name));
    const bool known =
        heading.role == Role::temperature || heading.role == Role::data || heading.role >= Role::wave_number;
    const bool letter = name == "T" || name == "C";
    look.units = look.units || (heading.name.empty() && (known || parse_unit(heading.unit))) ||
                 parse_wave_number_unit(name).has_value();
    look.names = look.names || (known && !heading.name.empty() && !letter);
    look.data = look.data || heading.role == Role::data;
    look.letters = look.letters || letter;
    look.abscissa = look.abscissa || (is_abscissa(heading) && !heading.name.empty());
    has_field = has_field || heading.role == Role::field;
    has_conditions = has_conditions || heading.conditions.any();
    indices += miller_index(heading) ? 1 : 0;
  }
  look.names = look.names || indices >= 2 || (has_field && has_conditions) || are_pattern_names(headings);
  return look;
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

}  // namespace

void line_up(Cells& cells, char separator, std::size_t width) {
  if (separator != '\t' || cells.size() <= width) return;
  Cells runs;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (!cells[i].empty() || (i + 1 < cells.size() && !cells[i + 1].empty())) runs.push_back(cells[i]);
  }
  if (runs.size() != width) std::erase(runs, "");
  if (runs.size() == width) cells = runs;
}

bool are_pattern_names(const std::vector<Heading>& headings) {
  return headings.size() >= 3 && headings[1].name == "y" && headings[2].name == "e";
}

Names names_in(std::string_view line, char separator, std::size_t width) {
  constexpr std::size_t longest = 1 << 16;
  if (line.size() > longest) return {};
  line = comment_of(line, separator).value_or(line);
  // "Temp 5 K" has two words, but names no columns.
  if (const Remark remark = parse_remark(line, 0, DecimalMark::unknown); remark.understood && remark.conditions.any())
    return {};
  Cells cells;
  for (const char mark : {separator, ',', ';'}) {
    if (mark == blanks) continue;
    split_cells(line, mark, cells);
    const auto filled = [&] { return std::ranges::count_if(cells, [](std::string_view c) { return !c.empty(); }); };
    line_up(cells, mark, width);
    if (mark == separator ? filled() >= 2 : cells.size() == width) return {cells.begin(), cells.end()};
  }
  for (const Break rule : {Break::word, Break::wide_gap, Break::closing_bracket}) {
    if (Names names = join_words(line, rule); names.size() == width) return names;
  }
  return {};
}

Names read_header(std::span<const Lines> above, std::size_t width, Sheet& sheet) {
  constexpr std::size_t farthest = 30;  // lines between a header and the data
  const auto names_at = [&](std::size_t up) {
    if (up > above.size()) return Names{};
    const std::string_view line = above[above.size() - up].text();
    const Names names = names_in(line, sheet.separator, width);
    return comment_of(line, sheet.separator) && names.size() != width ? Names{} : names;
  };
  const auto is_header = [](RowLook look) { return (look.names || look.letters) && look.abscissa; };
  Names units;
  Names nearest;
  for (std::size_t up = 1; up <= std::min(above.size(), farthest); ++up) {
    const Lines& line = above[above.size() - up];
    Names names = names_at(up);
    if (names.empty()) continue;
    const bool has_number =
        std::ranges::any_of(names, [](const std::string& n) { return parse_number(n).has_value(); });
    if (up == 1 && !comment_of(line.text(), sheet.separator) && !has_number) nearest = names;
    const RowLook look = look_of(names);
    if (units.empty() && look.units && !look.names && (!look.letters || is_header(look_of(names_at(up + 1))))) {
      units = names;
      sheet.rows = line;
    } else if (look.names || look.letters || !units.empty()) {
      // Labels such as "M at 2 K" may stand below the names.
      const auto says_more = [&](RowLook upper) {
        return is_header(upper) && (!look.abscissa || (upper.data && !look.data));
      };
      if (says_more(look_of(names_at(up + 1))) || says_more(look_of(names_at(up + 2)))) continue;
      if (units.empty()) sheet.rows = line;
      sheet.header = trimmed(line.text());
      sheet.widest_row = names.size();
      append_units(names, units);
      return names;
    }
  }
  if (units.empty() && !nearest.empty()) sheet.header = trimmed(above.back().text());
  return units.empty() ? nearest : units;
}

}  // namespace lcse::measurements
