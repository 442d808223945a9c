#include "formats/measurements/mentions.hpp"

#include <algorithm>
#include <cmath>

#include "formats/measurements/units.hpp"
#include "formats/text/spelling.hpp"

namespace lcse::measurements {
namespace {

bool is_harmless_word(std::string_view word) {
  return is_one_of(
      word, {"run",   "scan",     "sweep",       "block",   "part",       "no",        "curve",   "point",   "spectrum",
             "data",  "raw",      "end",         "of",      "the",        "and",       "at",      "in",      "on",
             "with",  "for",      "again",       "repeat",  "repeated",   "continued", "first",   "second",  "third",
             "next",  "zfc",      "fc",          "fcc",     "fcw",        "warming",   "heating", "cooling", "up",
             "down",  "measured", "measurement", "applied", "external",   "magnetic",  "dc",      "bias",    "constant",
             "fixed", "set",      "isotherm",    "info",    "increasing", "decreasing"});
}

/// Not the 3 of "cm3 K", the 1 of "mol-1 K-1" or the 2 of "KErSe2 K".
bool starts_number(std::string_view text, std::size_t i) {
  const std::string_view before = text.substr(0, i);
  if (!is_digit(text[i]) && !(text[i] == '.' && last_word(before).empty())) return false;
  if (i == 0 && text.starts_with("1t-")) return false;  // the polytype of 1T-TaS2
  if (before.ends_with('^') || (i > 0 && is_digit(before.back()))) return false;
  const std::string_view symbol = last_word(without_trailing(before, "-"));
  if (symbol.empty() || !is_small_letter(symbol.back())) return true;
  const std::string_view after = text.substr(i + 1);
  const bool one_digit = after.empty() || !contains("0123456789.p", after.substr(0, 1));
  const bool power = one_digit && text[i] >= '1' && text[i] <= '3' && parse_physical_unit(symbol);
  return !power && (before.ends_with('-') || !without_leading(after, "0123456789").starts_with(' '));
}

/// Takes a unit of temperature or of field off the front of a text. It is not the start of another, as in "K/mol".
std::string_view take_unit(std::string_view& text) {
  std::string_view rest = without_leading(text, " _)");
  std::string_view unit = first_word(rest);
  if (rest.substr(unit.size()).starts_with("/m")) unit = rest.substr(0, unit.size() + 2);
  rest.remove_prefix(unit.size());
  const auto is_power = [&](const char* power) {
    return rest.starts_with(power) && last_word(rest.substr(0, 3)).size() < 2;
  };
  if (rest.starts_with('/') || (!rest.empty() && is_digit(rest.front())) || is_power("-1") || is_power("-2")) return {};
  if (!parse_temperature_unit(unit) && !parse_field_unit(unit)) return {};
  text = rest;
  return unit;
}

/// Whether another number is tied to this one, as in "1/2 T", "0_5T", "0.3 T x 10" and "3 T to 5 T".
bool is_in_arithmetic(std::string_view before, std::string_view after) {
  const std::string_view left = without_trailing(before, " /*+_");
  const std::string_view sign = trimmed(before.substr(left.size()));
  const bool whole_part = sign == "_" && last_word(left).size() < 3 && hints_at_condition(left);
  const bool after_number = !last_word(left).empty() && without_leading(last_word(left), "0123456789").empty();
  if (after_number && (whole_part || is_one_of(sign, {"/", "*", "+"}))) return true;
  after = without_leading(after, " ");
  const bool joined =
      std::ranges::any_of(std::array{"+", "*", "x", "to "}, [&](auto s) { return take_prefix(after, s); });
  return joined && without_leading(after, " ").find_first_of("0123456789") == 0;
}

/// In K or Oe, or NaN if no measurement can be meant. "1,250 T" has a decimal comma, whatever other numbers have.
double value_of(double number, std::string_view digits, bool negative, std::string_view unit) {
  constexpr double strongest_field = 1e7;  // Oe
  const bool grouped = contains(digits, ",") && number >= 1000;
  if (const std::optional<TemperatureUnit> scale = parse_temperature_unit(unit)) {
    const double kelvin = scale->offset + (negative && scale->offset > 0 ? -number : number) * scale->factor;
    return kelvin <= 0 || (grouped && scale->factor >= 1) ? std::nan("") : kelvin;
  }
  const double size = parse_field_unit(unit).value_or(0);
  return number * size >= strongest_field || (grouped && size > 10) ? std::nan("") : number * size;
}

/// Judges a mention by the words before its number.
void judge_lead(Mention& mention, std::string_view before, bool equated, bool in_prose) {
  using Standing = Mention::Standing;
  const std::string_view word = last_word(before);
  const std::string_view earlier = without_trailing(before.substr(0, before.size() - word.size()), " _");
  const auto is_plain = [](std::string_view text) {
    const std::string_view last = last_word(text);
    const std::string_view unit = without_leading(last, "0123456789p");  // of a condition just before
    return unit.empty() || is_harmless_word(last) || unit == "k" || parse_field_unit(unit);
  };
  const bool bound = before.ends_with('<') || before.ends_with('>');
  mention.by_name = named_by(before) == mention.what;
  if (mention.by_name) {
    const bool qualified = in_prose && word.size() > 3 && (!is_plain(earlier) || last_word(earlier) == "cooling") &&
                           !is_one_of(last_word(earlier), {"sample", "a"});
    mention.standing = qualified ? Standing::doubtful : Standing::stated;
    // In "M/H 0.1 T" the H is part of the column's name.
    if (equated || in_prose || word.size() > 1) mention.begin = before.find_last_of(" ,;([") + 1;
    if (!in_prose && mention.begin == 0 && is_one_of(word, {"t", "h", "b"})) mention.begin = before.size() - 1;
  } else if (is_one_of(word, {"at", "in", "under"}) || before.ends_with('@')) {
    const bool event = is_one_of(last_word(earlier), {"cooled", "transition", "orders", "ordering", "saturates",
                                                      "saturation", "peak", "maximum", "anomaly", "kink"});
    mention.standing = event ? Standing::aside : Standing::stated;
    mention.begin = before.size() - std::max<std::size_t>(word.size(), 1);
  } else if (in_prose && !bound) {
    mention.standing = !equated && is_plain(before) && word != "and" ? Standing::stated : Standing::aside;
  } else {
    mention.standing =
        equated || bound || is_one_of(word, {"to", "from", "above", "below"}) ? Standing::doubtful : Standing::stated;
  }
}

}  // namespace

Named named_by(std::string_view before) {
  const std::string_view word = last_word(before);
  if (is_one_of(word, {"t", "temp", "temperature"})) return Named::temperature;
  std::string_view symbol = before.substr(without_trailing(before, "abcdefghijklmnopqrstuvwxyz0_").size());
  if (!take_prefix(symbol, "mu0")) take_prefix(symbol, "u0");
  const bool with_subscript = (take_prefix(symbol, "h") || take_prefix(symbol, "b")) &&
                              is_one_of(without_leading(symbol, "_"), {"", "0", "dc", "ext", "app", "appl"});
  return with_subscript || is_one_of(word, {"h", "b", "field", "feld"}) ? Named::field : Named::nothing;
}

std::optional<Mention> take_mention(std::string_view text, std::size_t& place, bool in_prose, DecimalMark mark) {
  const std::size_t start = place++;
  if (!starts_number(text, start)) return std::nullopt;
  std::string_view rest = text.substr(start);
  const std::optional<double> number = take_number(rest, mark);
  place = std::max(start + 1, text.size() - rest.size());
  if (!number) return std::nullopt;
  const std::string_view digits = text.substr(start, place - start);
  std::string_view before = without_trailing(text.substr(0, start), " \t=:~(+-");
  const std::string_view gap = text.substr(before.size(), start - before.size());
  bool equated = contains(gap, "=");
  if (is_one_of(last_word(before), {"of", "is", "was"}))
    before = without_trailing(before.substr(0, before.rfind(' ') + 1), " ");
  std::string_view unit = take_unit(rest);
  if (const std::size_t open = before.find_last_of("([");
      unit.empty() && open < before.size() && contains(")]", before.substr(before.size() - 1))) {
    std::string_view inside = before.substr(open + 1);  // "temperature (k): 10"
    unit = take_unit(inside);
    before = without_trailing(before.substr(0, open), " ");
    if (named_by(before) == Named::nothing) return std::nullopt;
  }
  const Named named = named_by(before);
  equated = equated || (named != Named::nothing && contains(gap, ":"));
  if (unit.empty() && equated && first_word(without_leading(rest, " ")).empty()) {
    unit = named == Named::temperature ? "k" : named == Named::field && *number == 0 ? "t" : "";
  }
  // Without its name, "5 g" is a mass and "2 c" is no temperature.
  if (unit.empty() || (is_one_of(unit, {"g", "kg", "c"}) && named == Named::nothing)) return std::nullopt;
  const Named what = parse_temperature_unit(unit) ? Named::temperature : Named::field;
  const bool negative = gap.ends_with('-') && (equated || gap.size() > 1);
  Mention mention{start, text.size() - rest.size(), what, value_of(*number, digits, negative, unit), std::string(unit)};
  judge_lead(mention, before, equated, in_prose);
  if (rest = without_leading(rest, " "); take_prefix(rest, "error")) {  // "25 k ± 0.1 k"
    take_unit(rest = without_leading(rest, " 0123456789.,"));
    mention.end = text.size() - rest.size();
  }
  place = mention.end;
  const bool range = contains(gap, "-") && !before.empty() && is_digit(before.back());
  const bool two_numbers =
      contains(digits, " ") && !contains(digits, "error") && !contains(digits, "10") && !mention.by_name;
  if (range || two_numbers || is_in_arithmetic(text.substr(0, start), text.substr(place))) mention.value = std::nan("");
  if (range && in_prose && !mention.by_name) mention.standing = Mention::Standing::aside;
  return mention;
}

bool hints_at_condition(std::string_view plain) {
  take_prefix(plain, "1/");
  for (std::string_view rest = plain; !rest.empty();) {
    const std::string_view before = plain.substr(0, plain.size() - rest.size());
    const std::string_view word = first_word(rest);
    if (is_one_of(word, {"field", "kelvin"}) || (word.size() > 1 && word != "mt" && parse_field_unit(word)))
      return true;
    if (word.empty() && is_digit(rest.front()) && last_word(before).empty()) {
      const std::string_view lead = last_word(without_trailing(before, " _#."));
      const bool power =
          before.ends_with('^') || (before.ends_with('-') && !last_word(before.substr(0, before.size() - 1)).empty() &&
                                    last_word(rest.substr(0, 2)).size() < 2 && rest.front() == '1');
      const std::string_view unit = first_word(without_leading(rest, "0123456789., "));
      const bool counted = (lead.size() > 1 && lead != "at" && lead != "in" && is_harmless_word(lead)) ||
                           is_one_of(lead, {"sample", "batch", "compound", "crystal"});
      if (!power && !counted && !is_one_of(unit, {"mg", "g", "hz", "khz"})) return true;
    }
    rest.remove_prefix(std::max<std::size_t>(word.size(), 1));
  }
  return false;
}

bool is_harmless(std::string_view plain) {
  for (std::string_view rest = plain; !rest.empty();) {
    const std::string_view word = first_word(rest);
    if (word.empty() ? static_cast<unsigned char>(rest.front()) > 127 : !is_harmless_word(word)) return false;
    rest.remove_prefix(std::max<std::size_t>(word.size(), 1));
  }
  return !hints_at_condition(plain);
}

}  // namespace lcse::measurements
