#include "formats/text/spelling.hpp"

#include <algorithm>
#include <array>
#include <boost/algorithm/string/replace.hpp>
#include <cctype>
#include <utility>
#include <vector>

namespace lcse {
namespace {

/// What a letter shows in the font Symbol.
std::string symbol_letter(char letter) {
  constexpr std::array names{"χ", "μ", "σ", "δ", "θ", "β"};
  const std::size_t place = std::string_view("cmsdqb").find(letter);
  return place < names.size() ? names.at(place) : std::string(1, letter);
}

/// Origin writes \g(c) for Greek, \+(2) and \-(B) for scripts, and \i(T), \b(T) or \u(T) for styles. They may nest.
std::string without_origin_escapes(std::string_view text) {
  std::string plain;
  std::vector<char> open;  // the letter of each escape that is open, or '(' for a plain bracket
  int greek = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view rest = text.substr(i);
    if (rest.size() > 2 && rest[0] == '\\' && rest[2] == '(' && std::string_view("g+-ibu").find(rest[1]) < 6) {
      open.push_back(rest[1]);
      greek += rest[1] == 'g' ? 1 : 0;
      plain += rest[1] == '+' ? "^" : rest[1] == '-' ? "_" : "";
      i += 2;
      continue;
    }
    if (rest[0] == '(') open.push_back('(');
    if (rest[0] == ')' && !open.empty()) {
      const char closed = open.back();
      open.pop_back();
      greek -= closed == 'g' ? 1 : 0;
      if (closed != '(') continue;
    }
    plain += greek > 0 ? symbol_letter(rest[0]) : std::string(1, rest[0]);
  }
  return plain;
}

/// Gauss and gram differ only in their case, so the G of "90 kG" and of "emu/G" is spelled out.
std::string with_gauss(std::string text) {
  for (std::size_t i = text.find('G'); i != std::string::npos; i = text.find('G', i + 1)) {
    std::string_view before = std::string_view(text).substr(0, i);
    if (before.ends_with('k')) before.remove_suffix(1);
    before = without_trailing(before, " _");
    const bool is_unit = before.ends_with("emu/") || (!before.empty() && is_digit(before.back()));
    if (is_unit && std::isalnum(static_cast<unsigned char>(text[i + 1])) == 0) text.replace(i, 1, "gauss");
  }
  return text;
}

/// 10⁴ must not become 104. A bar above an index is a minus sign before it.
void flatten_digits(std::string& text) {
  constexpr std::array raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  for (std::size_t i = 0; i < raised.size(); ++i) {
    const std::string digit = std::to_string(i);
    boost::replace_all(text, std::string("10") + raised.at(i), "10^" + digit);
    boost::replace_all(text, raised.at(i), digit);
    for (const char* bar : {"\u0304", "\u0305"}) boost::replace_all(text, digit + bar, "-" + digit);
  }
}

}  // namespace

std::string plain_spelling(std::string_view text) {
  // clang-format off
  static constexpr auto replacements = std::to_array<std::pair<const char*, const char*>>({
      {"χ", "chi"}, {"Χ", "chi"}, {"𝜒", "chi"}, {"µ", "u"}, {"μ", "u"}, {"\u039C", "u"}, {"\uFFFDj", "uj"},
      {"dσ/dΩ", "intensity"}, {"bohr magnetons", "ub"}, {"bohr magneton", "ub"},
      {"σ", "sigma "}, {"Δ", "delta "}, {"δ", "delta "}, {"θ", "theta"}, {"β", "beta"}, {"Å", "a"}, {"\u212B", "a"},
      {"å", "a"}, {"±", "error "}, {"+/-", "error "}, {"+-", "error "}, {"\\pm", "error "}, {"₀", "0"}, {"⁻", "-"},
      {"−", "-"}, {"–", "-"}, {"·", "*"}, {"⋅", "*"}, {"×", "*"}, {"°", "deg"}, {"′", "'"}, {"’", "'"}, {"″", "''"},
      {"（", "("}, {"）", ")"}, {"\u00A0", " "}, {"\u2009", " "}, {"\u202F", " "}, {"≈", "="}, {"∥", "||"}, {"‖", "||"},
      {"⟂", "⊥"}, {"∗", "*"}, {"\\times", "*"}, {"\\cdot", "*"}, {"\\bar", "-"}, {"\\overline", "-"}, {"\\mathrm", ""},
      {"\\rm ", ""}, {"\\", ""}, {"$", ""}, {"{", ""}, {"}", ""}, {"**", "^"}, {"^-", "-"}, {"^*", "*"}, {"m^", "m"},
      {"k^", "k"}, {"u_b", "ub"}, {"/k_b", "/kb"}, {"u_0", "u0"}, {"u0 h", "u0h"}, {"u0_h", "u0h"}, {"a m2", "am2"},
      {"a*m2", "am2"},
  });
  // clang-format on
  constexpr std::size_t longest = 400;  // more than any name, unit or comment
  std::string plain = lower_case(with_gauss(std::string(text.substr(0, longest))));
  if (std::ranges::any_of(plain, [](unsigned char c) { return c > 127; })) flatten_digits(plain);
  if (plain.find('\\') != std::string::npos) plain = without_origin_escapes(plain);
  for (const auto& [from, to] : replacements) {
    if (plain.find(from) != std::string::npos) boost::replace_all(plain, from, to);
  }
  return std::string(trimmed(plain));
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view no_break_space = "\u00A0";
  const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
  while (!text.empty() && (is_blank(text.front()) || text.starts_with(no_break_space))) {
    text.remove_prefix(is_blank(text.front()) ? 1 : no_break_space.size());
  }
  while (!text.empty() && (is_blank(text.back()) || text.ends_with(no_break_space))) {
    text.remove_suffix(is_blank(text.back()) ? 1 : no_break_space.size());
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return lower;
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view without_leading(std::string_view text, std::string_view characters) {
  return text.substr(std::min(text.find_first_not_of(characters), text.size()));
}

std::string_view without_trailing(std::string_view text, std::string_view characters) {
  return text.substr(0, text.find_last_not_of(characters) + 1);
}

std::string_view first_word(std::string_view plain) {
  return {plain.begin(), std::ranges::find_if_not(plain, is_small_letter)};
}

std::string_view last_word(std::string_view plain) {
  return plain.substr(without_trailing(plain, "abcdefghijklmnopqrstuvwxyz0123456789").size());
}

}  // namespace lcse
