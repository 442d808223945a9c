#include "formats/measurements/spelling.hpp"

#include <array>
#include <boost/algorithm/string/replace.hpp>
#include <utility>
#include <vector>

#include "formats/measurements/cells.hpp"

namespace lcse::measurements {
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

}  // namespace

std::string plain_spelling(std::string_view text) {
  // clang-format off
  static constexpr auto replacements = std::to_array<std::pair<const char*, const char*>>({
      {"χ", "chi"}, {"Χ", "chi"}, {"𝜒", "chi"}, {"µ", "u"}, {"μ", "u"}, {"\u039C", "u"}, {"\uFFFDj", "uj"},
      {"dσ/dΩ", "intensity"}, {"bohr magnetons", "ub"}, {"bohr magneton", "ub"},
      {"σ", "sigma "}, {"Δ", "delta "}, {"δ", "delta "}, {"θ", "theta"}, {"β", "beta"}, {"Å", "a"}, {"\u212B", "a"},
      {"å", "a"}, {"±", "error "}, {"+/-", "error "}, {"10³", "10^3"}, {"10²", "10^2"}, {"¹", "1"}, {"²", "2"},
      {"³", "3"}, {"⁴", "4"}, {"⁵", "5"}, {"⁶", "6"}, {"⁷", "7"}, {"⁸", "8"}, {"⁹", "9"}, {"₀", "0"}, {"⁻", "-"},
      {"−", "-"}, {"–", "-"}, {"·", "*"}, {"⋅", "*"}, {"×", "*"}, {"°", "deg"}, {"′", "'"}, {"″", "''"}, {"（", "("},
      {"）", ")"}, {"\u00A0", " "}, {"\\times", "*"}, {"\\cdot", "*"}, {"\\mathrm", ""}, {"\\rm ", ""}, {"\\", ""},
      {"$", ""}, {"{", ""}, {"}", ""}, {"**", "^"}, {"^-", "-"}, {"m^", "m"}, {"k^", "k"}, {"u_b", "ub"},
      {"/k_b", "/kb"}, {"u_0", "u0"}, {"u0 h", "u0h"}, {"u0_h", "u0h"}, {"a m2", "am2"}, {"a*m2", "am2"},
  });
  // clang-format on
  constexpr std::size_t longest = 200;  // more than any name or unit
  std::string plain = lower_case(text.substr(0, longest));
  if (plain.find('\\') != std::string::npos) plain = without_origin_escapes(plain);
  for (const auto& [from, to] : replacements) {
    if (plain.find(from) != std::string::npos) boost::replace_all(plain, from, to);
  }
  return std::string(trimmed(plain));
}

}  // namespace lcse::measurements
