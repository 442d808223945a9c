#include "support/quoting.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace lcse {

std::string without_controls(std::string_view text, char replacement) {
  std::string clean(text);
  for (char& c : clean) {
    if (static_cast<unsigned char>(c) < 0x20 || c == 0x7f) c = replacement;
  }
  return clean;
}

std::string printable(std::string_view text) {
  constexpr std::size_t longest = 100;
  std::size_t length = std::min(text.size(), longest);
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;  // not inside a character
  return without_controls(text.substr(0, length), '?') + (length < text.size() ? "..." : "");
}

std::string in_quotes(std::string_view text) { return "'" + printable(text) + "'"; }

std::string csv_cell(std::string_view text) {
  std::string cell = text.find_first_of("=+-@\t\r") == 0 ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return text.find_first_of(",;\"#\t\r\n ") == std::string_view::npos ? cell : '"' + cell + '"';
}

std::string escape_markup(std::string_view text) {
  std::string escaped;
  for (const char c : decode_text(without_controls(text))) {
    const bool special = std::string_view("&<>\"'").find(c) != std::string_view::npos;
    escaped += special ? "&#" + std::to_string(c) + ";" : std::string(1, c);
  }
  return escaped;
}

}  // namespace lcse
