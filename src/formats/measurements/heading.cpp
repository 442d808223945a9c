#include "formats/measurements/heading.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <cctype>
#include <vector>

#include "formats/measurements/cells.hpp"

namespace lcse::measurements {
namespace {

using Words = std::vector<std::string>;

/// The runs of letters and digits.
Words words_of(std::string_view name) {
  Words words(1);
  for (const char c : name) {
    if (std::isalnum(static_cast<unsigned char>(c)) != 0) {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

bool has_word(const Words& words, std::initializer_list<std::string_view> wanted) {
  return std::ranges::any_of(words, [&](const std::string& word) { return is_one_of(word, wanted); });
}

bool names_field(const Words& words) {
  return has_word(words, {"field", "feld"}) || (!words.empty() && words.size() <= 2 && !has_word(words, {"m", "chi"}) &&
                                                has_word(words, {"h", "b", "u0h", "mu0h", "0h", "hdc"}));
}

bool names_temperature(const Words& words) {
  const auto is_temperature = [](const std::string& w) { return w == "temp" || w.starts_with("temperat"); };
  const auto is_symbol = [](const std::string& w) { return is_one_of(w, {"t", "tk", "sample", "avg", "mean"}); };
  return std::ranges::any_of(words, is_temperature) ||
         (has_word(words, {"t", "tk"}) && std::ranges::all_of(words, is_symbol));
}

/// Where the bracket opens that closes at the end of the text.
std::size_t final_bracket(std::string_view text) {
  if (!text.ends_with(')') && !text.ends_with(']')) return std::string_view::npos;
  int depth = 0;
  for (std::size_t i = text.size(); i-- > 0;) {
    if (text[i] == ')' || text[i] == ']') ++depth;
    if ((text[i] == '(' || text[i] == '[') && --depth == 0) return i;
  }
  return std::string_view::npos;
}

/// Whether the rest of a heading without brackets is its unit. A "t" is the temperature unless the name is a field's.
bool is_unit_after(std::string_view name, std::string_view rest) {
  if (names_field(words_of(name))) return parse_field_unit(rest).has_value();
  if (names_temperature(words_of(name)) || name.empty()) {
    if (parse_temperature_unit(rest)) return true;
  }
  const bool continues_name =
      rest.starts_with('t') || rest.starts_with("1 ") || rest.starts_with("1_") || rest.starts_with("1/");
  return !continues_name && parse_unit(rest).has_value();
}

/// Name and unit from "chi (emu/mol)", "chi / cm3 mol-1", "T_K" or a unit alone.
std::pair<std::string_view, std::string_view> split_off_unit(std::string_view text) {
  const std::size_t open = final_bracket(text);
  const std::string_view inside = open < text.size() ? trimmed(text.substr(open + 1, text.size() - open - 2)) : "";
  for (std::size_t i = 0; i < std::min(open, text.size()); ++i) {
    const bool after_break = i > 0 && std::string_view(" _/,:").find(text[i - 1]) != std::string_view::npos;
    if ((i > 0 && !after_break) || std::string_view(" /_").find(text[i]) != std::string_view::npos) continue;
    if (parse_unit(inside)) break;
    const std::string_view name = trimmed(text.substr(0, i > 0 ? i - 1 : 0));
    if (is_unit_after(name, text.substr(i))) return {name, text.substr(i)};
  }
  if (open == std::string_view::npos) return {text, ""};
  const std::string_view name = trimmed(text.substr(0, open));
  return {name, inside == "t" && !names_field(words_of(name)) ? "" : inside};  // chi(T) is not in tesla
}

std::optional<Quantity> quantity_named(std::string name) {
  for (const char* argument : {"(t)", " vs t", " vs. t"}) boost::replace_all(name, argument, "");
  const Words words = words_of(name);
  std::erase_if(name, [](char c) { return c == ' ' || c == '('; });
  if (name.find("/d") != std::string::npos) return std::nullopt;  // a derivative
  if (name.starts_with("h/m") || name.starts_with("b/m") || has_word(words, {"invchi", "chiinv"})) {
    return Quantity::inverse_chi;
  }
  if (has_word(words, {"chit", "chimt", "chimolt", "tchi", "xt", "xmt", "chixt"})) return Quantity::chi_t;
  const bool per_field = name.starts_with("m/h") || name.starts_with("m/b");
  if (per_field ||
      has_word(words, {"chi", "chim", "chimol", "chig", "dchi", "xm", "susceptibility", "susc", "suscept"})) {
    if (name.starts_with("1/") || name.ends_with("-1") || has_word(words, {"inv", "inverse", "reciprocal", "over"})) {
      return Quantity::inverse_chi;
    }
    // In "chi at 1 T" the letter is the tesla.
    const auto t = std::ranges::find_if(words, [](const std::string& w) { return is_one_of(w, {"t", "mt", "molt"}); });
    const bool times_t = t != words.end() && (t == words.begin() || !parse_number(*(t - 1)));
    return times_t ? Quantity::chi_t : Quantity::chi;
  }
  if (has_word(words, {"m", "dm", "moment", "magnetization", "magnetisation"})) return Quantity::moment;
  return std::nullopt;
}

Role role_of(const Heading& heading) {
  const Words words = words_of(heading.name);
  const std::optional<Unit> unit = parse_unit(heading.unit);
  if (heading.name.find("/d") != std::string::npos) return Role::other;
  if (has_word(words, {"err", "error", "errors", "std", "stddev", "stdev", "stderr", "sd", "dev", "sigma", "delta",
                       "uncertainty", "unc", "dchi", "dm", "dy", "yerr", "chierr"})) {
    const bool of_another = names_temperature(words) || names_field(words) || has_word(words, {"t"});
    return of_another && !heading.quantity ? Role::other : Role::error;
  }
  // An unknown name in Bohr magnetons is more likely an effective moment than a magnetisation.
  if (heading.quantity || (unit && !unit->only_moment)) return Role::data;
  if (parse_temperature_unit(heading.unit) ||
      (names_temperature(words) && !is_one_of(heading.unit, {"s", "min", "h"}))) {
    return Role::temperature;
  }
  return names_field(words) ? Role::field : Role::other;
}

}  // namespace

Heading parse_heading(std::string_view text) {
  const std::string plain = plain_spelling(text);
  const auto [name, unit] = split_off_unit(plain);
  Heading heading{std::string(text), std::string(name), std::string(unit), Role::other, std::nullopt};
  heading.quantity = quantity_named(heading.name);
  heading.role = role_of(heading);
  return heading;
}

}  // namespace lcse::measurements
