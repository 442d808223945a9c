#include "formats/measurements/heading.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <cctype>
#include <vector>

#include "formats/measurements/cells.hpp"
#include "formats/text/spelling.hpp"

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

bool names_heat(const Words& words) {
  return has_word(words, {"heat", "hc"}) ||
         (!words.empty() && is_one_of(words.front(), {"c", "cp", "cv", "cm", "cmag", "cmol", "ctot", "cpmag", "ct"}));
}

bool names_wave_number(std::string_view name) {
  return is_one_of(name, {"q", "|q|", "modq", "mod q", "mod_q", "momentum transfer", "momentumtransfer"});
}

bool names_angle(std::string_view name) {
  return is_one_of(name, {"scattering angle", "2theta", "2 theta", "2-theta", "2_theta", "two theta", "two_theta",
                          "twotheta", "tth", "2th"});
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

std::optional<Quantity> quantity_named(std::string name);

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
  if (has_word(words, {"eff", "effective", "ueff", "mueff", "meff", "peff"}) && !names_field(words) &&
      !names_temperature(words)) {
    return Quantity::effective_moment;
  }
  if (names_heat(words)) {
    const bool over_t = name.find("/t") != std::string::npos || name.ends_with("t-1") || has_word(words, {"over"});
    return over_t ? Quantity::heat_over_t : Quantity::heat;
  }
  if (has_word(words, {"m", "dm", "moment", "magnetization", "magnetisation"})) return Quantity::moment;
  if (has_word(words, {"i", "int", "intensity", "counts", "iobs", "sq", "iq"}) || name == "s")
    return Quantity::intensity;
  return std::nullopt;
}

Origin origin_of(const Heading& heading) {
  const Words words = words_of(heading.name);
  const auto holds = [&](const char* part) { return heading.name.find(part) != std::string::npos; };
  const bool fitted =
      has_word(words, {"fit", "fitted", "calc", "calcd", "calculated", "sim", "simulated", "simulation", "model",
                       "theory", "theo", "cw", "curie", "residual", "residuals", "smooth", "smoothed", "imag"});
  const bool correction =
      holds("_0") || holds("(0)") ||
      has_word(words, {"dia",  "diam",     "diamag", "diamagnetic", "diamagnetism", "tip",    "pascal",
                       "core", "vv",       "bg",     "bkg",         "background",   "holder", "addenda",
                       "imp",  "impurity", "tail",   "correction",  "lattice",      "lat",    "latt",
                       "ph",   "phonon",   "debye",  "ref",         "reference"});
  const bool corrected =
      has_word(words, {"corr", "corrected", "subtracted", "minus"}) || holds("-chi") || holds("-c_") || holds(" - ");
  if (fitted || holds("''") || holds("\"") || (correction && !corrected)) return Origin::computed;
  const auto is_usual = [](const std::string& word) {
    return is_one_of(word, {"chi",     "chim", "chimol", "chit", "chimt",    "xm",    "xmt",  "susceptibility",
                            "m",       "h",    "t",      "mt",   "mol",      "molar", "1",    "inv",
                            "inverse", "exp",  "obs",    "meas", "measured", "data",  "raw",  "dc",
                            "zfc",     "fc",   "c",      "cp",   "p",        "mag",   "spin", "para",
                            "total",   "mu",   "u",      "eff",  "mueff"});
  };
  const bool usual = corrected || heading.conditions.direction.value || std::ranges::all_of(words, is_usual);
  return usual ? Origin::measured : Origin::unclear;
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
    return of_another && !heading.quantity ? Role::other : Role::error;
  }
  // An unknown name in Bohr magnetons is more likely an effective moment than a magnetisation.
  if (heading.quantity == Quantity::intensity && !unit) return Role::other;  // until the table proves to be a pattern
  if (heading.quantity || (unit && !unit->only_moment)) return Role::data;
  // A column that is labelled with a temperature or a field does not hold one.
  const bool squared = heading.unit == "k2" || (heading.unit.empty() && is_one_of(heading.name, {"t2", "t^2"}));
  if (parse_temperature_unit(heading.unit) || squared ||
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
  // "C per Cu (J/mol K)"
  if (const std::size_t per = heading.name.find(" per ");
      per != std::string::npos && parse_unit(heading.unit + heading.name.substr(per)) && parse_unit(heading.unit)) {
    heading.unit += heading.name.substr(per);
    heading.name.resize(per);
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
  heading.alternating = has_word(words, {"ac"}) || heading.name.find_first_of("'\"") != std::string::npos;
  heading.conditions.magnetic_only =
      has_word(words, {"mag", "magn", "magnetic", "cmag", "cpmag"}) && is_heat(heading.quantity);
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
