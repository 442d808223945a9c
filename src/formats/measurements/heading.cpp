#include "formats/measurements/heading.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <cctype>
#include <vector>

#include "formats/measurements/cells.hpp"
#include "formats/measurements/names.hpp"
#include "formats/text/spelling.hpp"

namespace lcse::measurements {
namespace {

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
  if (names_wave_number(name)) return parse_wave_number_unit(rest).has_value();
  if (names_angle(name)) return rest.starts_with("deg");
  if (names_temperature(words_of(name)) || (name.empty() && rest != "c")) {
    if (parse_temperature_unit(rest)) return true;
  }
  const bool continues_name =
      rest.starts_with('t') || rest.starts_with("1 ") || rest.starts_with("1_") || rest.starts_with("1/");
  const std::optional<Unit> unit = continues_name ? std::nullopt : parse_unit(rest);
  return unit && (rest != "r" || names_heat(words_of(name)));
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
  const Words words = words_of(name);
  const bool is_argument = inside == "t"
                               ? !names_field(words) && quantity_named(std::string(name))  // chi(T) is not in tesla
                               : is_one_of(inside, {"h", "b", "q"}) && !names_temperature(words);
  return {name, is_argument ? "" : inside};
}

/// The roles that only patterns and AC measurements have.
std::optional<Role> special_role(const Heading& heading, const Words& words) {
  if (names_wave_number(heading.name)) return Role::wave_number;
  if (names_angle(heading.name)) return Role::angle;
  if (!words.empty() &&
      (is_one_of(words.front(), {"d", "dspacing"}) && words.size() <= 2 &&
       words.back().starts_with(words.size() == 1 ? "d" : "spac")) &&
      (heading.unit.empty() || size_of_unit(heading.unit, dimensions::length))) {
    return Role::spacing;
  }
  if (is_one_of(heading.name, {"direction", "axis", "orientation", "field direction"})) return Role::direction;
  const bool in_degrees = is_one_of(heading.unit, {"deg", "degree", "degrees", "rad"});
  if (!has_word(words, {"phase", "lag"}) &&
      (has_word(words, {"angle", "rotation"}) ||
       (in_degrees && has_word(words, {"position", "theta", "phi", "psi", "rotator", "tilt", "orientation"})))) {
    return Role::rotation;
  }
  if (has_word(words, {"drive", "amplitude", "hac", "ac"}) && parse_field_unit(heading.unit)) return Role::drive;
  if (heading.unit == "hz" && has_word(words, {"frequency", "freq", "f"})) return Role::frequency;
  return std::nullopt;
}

Role role_of(const Heading& heading) {
  const Words words = words_of(heading.name);
  const std::optional<Unit> unit = parse_unit(heading.unit);
  if (heading.name.find("/d") != std::string::npos) return Role::other;
  if (const std::optional<Role> role = special_role(heading, words)) return *role;
  if (is_one_of(heading.name, {"dcp", "di", "ds", "esd", "sig", "sigi"}) ||
      (heading.name == "dc" && (!unit || unit->heat))) {
    return Role::error;
  }
  if (has_word(words, {"err", "error", "errors", "std", "stddev", "stdev", "stderr", "sd", "dev", "sigma", "delta",
                       "uncertainty", "unc", "dchi", "dm", "dy", "yerr", "chierr"})) {
    const bool of_another = names_temperature(words) || names_field(words) || has_word(words, {"t"});
    const bool relative = contains(heading.name, "%") || has_word(words, {"rel", "relative", "percent"});
    return relative || (of_another && !heading.quantity) ? Role::other : Role::error;
  }

  if (heading.quantity == Quantity::intensity && !unit) return Role::other;  // until the table proves to be a pattern
  // An unknown name in Bohr magnetons is more likely an effective moment than a magnetisation.
  if (heading.quantity || (unit && !unit->only_moment)) return Role::data;
  // A column that is labelled with a temperature or a field does not hold one.

  if (parse_temperature_unit(heading.unit) || is_squared(heading) ||
      (names_temperature(words) && !is_one_of(heading.unit, {"s", "min", "h"}))) {
    return heading.conditions.temperature.is_named() ? Role::other : Role::temperature;
  }
  if (parse_field_unit(heading.unit) && !is_one_of(heading.unit, {"g", "kg"}) && !heading.name.empty())
    return Role::field;
  const bool only_direction = heading.conditions.direction.is_named() && !parse_field_unit(heading.unit);  // "H || c"
  return names_field(words) && !only_direction && !heading.conditions.field.is_named() ? Role::field : Role::other;
}

Heading heading_from(std::string_view text, const std::string& plain, const Conditions& conditions) {
  const auto [name, unit_text] = split_off_unit(plain);
  Heading heading{
      .text = std::string(text), .name = std::string(name), .unit = std::string(unit_text), .conditions = conditions};
  // "C per Cu (J/mol K)", "chi/Cu (emu/mol)" and "chi per mole of Cu"
  const std::size_t per = std::min({heading.name.find(" per "), heading.name.find("(per "), heading.name.rfind('/')});
  if (const std::optional<Unit> alone = parse_unit(heading.unit); alone && per != std::string::npos) {
    const std::string entity =
        boost::replace_first_copy(boost::replace_first_copy(heading.name.substr(per), "mole", ""), "mol", "");
    const std::optional<Unit> with = parse_unit(heading.unit + " " + entity);
    if (with && with->size == alone->size && with->kelvin == alone->kelvin && with->per_field == alone->per_field) {
      heading.unit += " " + entity;
      heading.name = trimmed(heading.name.substr(0, per));
    }
  }
  heading.quantity = quantity_named(heading.name);
  // Single letters mean many things: "c (emu/mol)" is a chi that lost its font, and "Hc (Oe)" is a field.
  const std::optional<Unit> unit = parse_unit(heading.unit);
  const bool other_unit = unit ? !unit->heat : parse_field_unit(heading.unit) || parse_temperature_unit(heading.unit);
  if ((is_heat(heading.quantity) && other_unit) || (heading.quantity == Quantity::intensity && (unit || other_unit))) {
    heading.quantity.reset();
  }
  heading.role = role_of(heading);
  heading.origin = origin_of(heading);
  const Words words = words_of(heading.name);
  heading.alternating = has_word(words, {"ac", "real"}) || heading.name.find_first_of("'\"") != std::string::npos;
  heading.conditions.magnetic_only = has_word(words, {"mag", "magn", "magnetic", "cmag", "cpmag"}) &&
                                     !has_word(words, {"non"}) && is_heat(heading.quantity);
  return heading;
}

/// In "C 9 Tsl" and "M 2", what is left of the name may be any condition that the heading does not state.
void doubt_leftovers(Heading& heading) {
  const std::string& name = heading.name;
  const bool factor = heading.quantity && (name.starts_with("10") || contains(name, "10^") || contains(name, "10-"));
  if (factor || !hints_at_condition(name)) return;
  for (Condition<double>* condition : {&heading.conditions.temperature, &heading.conditions.field}) {
    if (!condition->value) condition->unread = {heading.text};
  }
}

}  // namespace

Heading parse_heading(std::string_view text, DecimalMark mark) {
  const std::string plain = plain_spelling(text);
  // In "H (10 kOe)" the number belongs to the unit.
  if (plain.ends_with(')') || plain.ends_with(']')) {
    Heading whole = heading_from(text, plain, {});
    if (whole.name.find_first_of("=|/0123456789") == std::string::npos && !whole.unit.empty() &&
        is_digit(whole.unit.front()) &&
        (whole.role == Role::field ? names_field(words_of(whole.name)) && parse_field_unit(whole.unit)
                                   : names_temperature(words_of(whole.name)) && parse_temperature_unit(whole.unit))) {
      return whole;
    }
  }
  std::string rest = plain;
  const Conditions conditions = take_conditions(rest, text, mark);
  Heading heading = heading_from(text, rest, conditions);
  if (heading.role == Role::other && is_one_of(heading.name, {"h", "b", "u0h", "field"}) && conditions.any())
    heading.name = "";
  if (heading.role == Role::data || heading.quantity) doubt_leftovers(heading);
  return heading;
}

Heading parse_label(std::string_view text, DecimalMark mark) {
  Heading label = parse_heading(text, mark);
  if (label.role == Role::other) doubt_leftovers(label);
  return label;
}

bool has_arithmetic(const Heading& heading) {
  std::string name(without_trailing(heading.name, " /"));
  std::erase(name, ' ');
  if (heading.role == Role::data) {
    for (const char* known : {"1/", "/t", "/h", "/b", "/u0h", "/mu0h", "/m", "*t", "t*", "/f", "w/o"})
      boost::replace_first(name, known, " ");
  }
  const Words words = words_of(heading.name);
  const auto is_factor = [](const std::string& word) { return word.size() > 1 && word[0] == 'x' && is_digit(word[1]); };
  return name.find_first_of("/*^=") != std::string::npos || name.starts_with("t-") || contains(name, "π") ||
         std::ranges::any_of(words, is_factor) || has_word(words, {"log", "ln", "sqrt", "pi", "4pi", "si", "per"}) ||
         ((contains(name, "10") || contains(name, "1e")) && hints_at_condition(heading.name));
}

bool is_squared(const Heading& heading) {
  return heading.unit == "k2" || (heading.unit.empty() && is_one_of(heading.name, {"t2", "t^2"}));
}

bool is_ignored(std::string_view description) { return is_one_of(lower_case(description), {"-", "ignore", "skip"}); }

std::optional<Quantity> quantity_under(const Heading& heading) {
  const std::optional<Unit> unit = heading.quantity ? std::nullopt : parse_unit(heading.unit);
  return unit ? quantity_of(*unit) : heading.quantity;
}

bool is_abscissa(const Heading& heading) {
  return heading.role == Role::temperature || heading.role == Role::field || heading.role >= Role::wave_number;
}

std::optional<std::size_t> miller_index(const Heading& heading) {
  std::string text = plain_spelling(heading.text);
  std::erase_if(text, [](unsigned char c) { return std::isalnum(c) == 0; });
  if (text.ends_with("rlu")) text.resize(text.size() - 3);
  if (text.starts_with('q')) text.erase(0, 1);
  if (!is_one_of(text, {"h", "k", "l"})) return std::nullopt;
  return std::string_view("hkl").find(text);
}

}  // namespace lcse::measurements
