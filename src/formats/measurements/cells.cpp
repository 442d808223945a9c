#include "formats/measurements/cells.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "formats/measurements/measurement.hpp"

namespace lcse::measurements {
namespace {

constexpr std::string_view minus_sign = "\u2212";

bool is_blank(char c) { return c == ' ' || c == '\t'; }

/// The place of the quote that closes a cell which opens with one, or 0. Instruments write bare quotes in names.
std::size_t closing_quote(std::string_view rest) {
  if (!rest.starts_with('"')) return 0;
  for (std::size_t i = rest.find('"', 1); i != std::string_view::npos; i = rest.find('"', i + 2)) {
    if (i + 1 == rest.size() || rest[i + 1] != '"') return i;
  }
  return 0;
}

/// Takes one cell off the front of a line, and leaves the separator after it.
std::string_view take_cell(std::string_view& rest, char separator) {
  const std::size_t closing = closing_quote(rest);
  const auto ends_cell = [&](char c) { return separator == blanks ? is_blank(c) : c == separator; };
  const std::size_t end = std::find_if(rest.begin() + closing, rest.end(), ends_cell) - rest.begin();
  const std::string_view cell = trimmed(rest.substr(0, end));
  rest.remove_prefix(end);
  if (closing > 0 && closing + 1 == cell.size()) return trimmed(cell.substr(1, closing - 1));
  return rest.empty() ? trimmed(cell.substr(0, cell.find(" #"))) : cell;
}

bool starts_with_spreadsheet_error(std::string_view text) {
  constexpr std::array errors{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"};
  return text.starts_with('#') && std::ranges::any_of(errors, [&](const char* e) { return text.starts_with(e); });
}

/// The number without its thousands separators, where they can be nothing else: 1,250.5 or 1.250,5, or 1 250 with a
/// thin or no-break space. Otherwise "".
std::string without_grouping(std::string_view cell) {
  constexpr std::string_view digits = "0123456789";
  const std::size_t sign = cell.starts_with('-') ? 1 : 0;
  const std::size_t lead = cell.find_first_not_of(digits, sign);
  if (lead <= sign || lead > sign + 3 || cell[sign] == '0') return "";
  for (const std::string_view mark : {",", ".", "\u00A0", "\u2009", "\u202F"}) {
    std::string plain(cell.substr(0, lead));
    std::string_view rest = cell.substr(lead);
    while (rest.starts_with(mark) &&
           std::min(rest.find_first_not_of(digits, mark.size()), rest.size()) == mark.size() + 3) {
      plain += rest.substr(mark.size(), 3);
      rest.remove_prefix(mark.size() + 3);
    }
    if (plain.size() > lead && (mark.size() > 1 || rest.starts_with(mark == "," ? '.' : ',')))
      return plain.append(rest);
  }
  return "";
}

}  // namespace

bool Lines::advance() {
  while (!rest_.empty()) {
    text_ = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(text_.size() + 1, rest_.size()));
    ++number_;
    if (!trimmed(text_).empty()) return true;
  }
  return false;
}

void split_cells(std::string_view line, char separator, Cells& cells) {
  cells.clear();
  while (cells.size() <= limits::data_columns) {
    while (!line.empty() && is_blank(line.front()) && (separator != '\t' || line.front() == ' ')) line.remove_prefix(1);
    if (separator == blanks && (line.empty() || (line.front() == '#' && !starts_with_spreadsheet_error(line)))) return;
    cells.push_back(take_cell(line, separator));
    if (line.empty()) return;
    line.remove_prefix(1);
  }
}

std::optional<double> parse_number(std::string_view cell) {
  std::array<char, 64> plain{};
  if (cell.empty() || cell.size() > plain.size() || cell.back() == ',') return std::nullopt;
  if (cell.starts_with('+') && !cell.starts_with("+-")) cell.remove_prefix(1);
  const std::string ungrouped = without_grouping(cell);
  if (!ungrouped.empty()) cell = ungrouped;
  char* end = plain.data();
  while (!cell.empty()) {
    const bool minus = cell.starts_with(minus_sign);
    const char c = minus ? '-' : cell.front();
    *end++ = c == ',' ? '.' : (c == 'D' || c == 'd') ? 'e' : c;  // Fortran writes 1.5D-3
    cell.remove_prefix(minus ? minus_sign.size() : 1);
  }
  double value = 0;
  const auto [stop, error] = std::from_chars(plain.data(), end, value);
  if (error != std::errc() || stop != end || !std::isfinite(value)) return std::nullopt;
  return value;
}

bool is_missing(std::string_view cell) {
  return cell.empty() || starts_with_spreadsheet_error(cell) ||
         (cell.size() <= 4 && is_one_of(lower_case(cell), {"nan", "-nan", "na", "n/a", "n.a.", "null", "none", "-",
                                                           "--", "---", "?", "\u2013", "\u2014"}));
}

std::optional<std::string_view> comment_of(std::string_view line, char separator) {
  line = trimmed(line);
  if (starts_with_spreadsheet_error(line)) return std::nullopt;
  const std::size_t marks = std::min(line.find_first_not_of(separator == ';' ? "#%!/" : "#%!/;"), line.size());
  if (marks == 0) return std::nullopt;
  return trimmed(line.substr(marks));
}

}  // namespace lcse::measurements
