#include "formats/measurements/conditions.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <cctype>
#include <charconv>
#include <cmath>
#include <vector>

#include "formats/measurements/cells.hpp"
#include "formats/measurements/direction.hpp"
#include "formats/measurements/spelling.hpp"
#include "formats/measurements/units.hpp"

namespace lcse::measurements {
namespace {

constexpr std::string_view small_letters = "abcdefghijklmnopqrstuvwxyz";

/// A temperature or a field in a text.
struct Mention {
  /// What stands before the number: "T =" or "field", "at", nothing, or anything else.
  enum class Lead : std::uint8_t { its_name, at, nothing, other };

  std::size_t begin = 0;  ///< of the lead, if it is one of the first two
  std::size_t end = 0;
  bool is_field = false;
  double value = 0;
  Lead lead = Lead::other;
};

bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::string_view without_trailing(std::string_view text, std::string_view characters) {
  return text.substr(0, text.find_last_not_of(characters) + 1);
}

/// Not the 3 of "cm3 K", the 1 of "mol-1 K-1" or the 000 of "1,000 Oe".
bool starts_number(std::string_view text, std::size_t i) {
  if (!is_digit(text[i])) return false;
  if (i == 0) return true;
  if (text[i - 1] == ',') return i < 2 || !is_digit(text[i - 2]);
  return std::string_view(" \t_=([@:;\"").find(text[i - 1]) != std::string_view::npos;
}

/// Takes "1.8", or "1p8" as in the names of files, off the front of a text.
double take_number(std::string_view& text) {
  std::string digits(text.substr(0, 30));
  const std::size_t whole = digits.find_first_not_of("0123456789");
  if (whole < digits.size() - 1 && digits[whole] == 'p' && is_digit(digits[whole + 1])) digits[whole] = '.';
  double number = std::nan("");
  text.remove_prefix(std::from_chars(digits.data(), digits.data() + digits.size(), number).ptr - digits.data());
  return number;
}

std::optional<Mention> mention_at(std::string_view text, std::size_t start) {
  std::string_view rest = text.substr(start);
  const double number = take_number(rest);
  if (rest.starts_with(' ') || rest.starts_with('_')) rest.remove_prefix(1);
  std::string_view unit = rest.substr(0, rest.find_first_not_of(small_letters));
  rest.remove_prefix(unit.size());
  if (rest.starts_with("-1") || rest.starts_with("-2") || rest.starts_with('/') || rest.starts_with('2')) return {};

  std::string_view before = without_trailing(text.substr(0, start), " \t=:");
  if (const std::size_t open = before.rfind('('); unit.empty() && before.ends_with(')') && open < before.size()) {
    unit = before.substr(open + 1, before.size() - open - 2);  // "temperature (k): 10"
    before = without_trailing(before.substr(0, open), " ");
  }
  const std::string_view word = before.substr(without_trailing(before, std::string(small_letters) + "0@").size());
  const bool names_temperature = is_one_of(word, {"t", "temp", "temperature"});
  const bool equated = text.substr(before.size(), start - before.size()).find_first_of("=:") != std::string_view::npos;
  if (unit.empty() && names_temperature && equated) unit = "k";

  Mention mention{start, text.size() - rest.size(), !is_one_of(unit, {"k", "mk", "kelvin"})};
  if (mention.is_field && !is_one_of(unit, {"t", "tesla", "mt", "oe", "koe", "gauss"})) return {};
  mention.value = number * (mention.is_field ? parse_field_unit(unit).value_or(0) : unit == "mk" ? 1e-3 : 1);
  if (!std::isfinite(mention.value) || (!mention.is_field && mention.value <= 0)) return {};
  const bool named = mention.is_field ? is_one_of(word, {"h", "b", "u0h", "mu0h", "hdc", "field"}) : names_temperature;
  if (named || is_one_of(word, {"at", "@"})) {
    mention.lead = named ? Mention::Lead::its_name : Mention::Lead::at;
    mention.begin = before.size() - word.size();
  } else if (without_trailing(before, " ,;\"").empty()) {
    mention.lead = Mention::Lead::nothing;
  }
  // In "M/H 0.1 T" the H is part of the column's name.
  if (named && !equated && word.size() == 1) mention.begin = start;
  return mention;
}

std::vector<Mention> mentions_in(std::string_view text) {
  std::vector<Mention> mentions;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (!starts_number(text, i)) continue;
    if (const std::optional<Mention> mention = mention_at(text, i)) mentions.push_back(*mention);
  }
  return mentions;
}

/// The only temperature or field, or else the only one that is named so.
std::optional<Mention> the_mention(std::vector<Mention> mentions, bool field) {
  std::erase_if(mentions, [&](const Mention& m) { return m.is_field != field; });
  if (mentions.size() > 1) std::erase_if(mentions, [](const Mention& m) { return m.lead != Mention::Lead::its_name; });
  return mentions.size() == 1 ? std::optional(mentions.front()) : std::nullopt;
}

}  // namespace

void Conditions::update(const Conditions& newer) {
  if (newer.temperature) temperature = newer.temperature;
  if (newer.field) field = newer.field;
  if (newer.direction) direction = newer.direction;
  magnetic_only = magnetic_only || newer.magnetic_only;
}

Conditions take_conditions(std::string& plain) {
  Conditions conditions{.direction = direction_in(plain)};
  for (const bool field : {false, true}) {
    const std::optional<Mention> mention = the_mention(mentions_in(plain), field);
    if (!mention) continue;
    const std::string_view before = without_trailing(std::string_view(plain).substr(0, mention->begin), " _,;");
    const std::string_view after = std::string_view(plain).substr(mention->end);
    if (before.ends_with('(') && after.starts_with(' ')) continue;  // the start of a unit, as in "(1e-3 k emu/mol)"
    (field ? conditions.field : conditions.temperature) = mention->value;
    plain = std::string(before) + std::string(after);
    for (const char* remains : {"()", "[]"}) boost::replace_all(plain, remains, "");
    boost::replace_all(plain, "(, ", "(");
    plain = std::string(trimmed(plain));
  }
  return conditions;
}

Conditions conditions_in_comment(std::string_view text) {
  const std::string plain = plain_spelling(text);
  const std::vector<Mention> mentions = mentions_in(plain);
  Conditions conditions{.direction = direction_in(plain)};
  for (const bool field : {false, true}) {
    const std::optional<Mention> mention = the_mention(mentions, field);
    if (mention && mention->lead != Mention::Lead::other) {
      (field ? conditions.field : conditions.temperature) = mention->value;
    }
  }
  const auto says = [&](const char* words) { return plain.find(words) != std::string::npos; };
  const bool subtracted = (says("lattice") || says("phonon")) && says("subtracted");
  const bool magnetic = says("magnetic specific heat") || says("magnetic heat capacity");
  conditions.magnetic_only =
      (subtracted && !says("not ") && !says("no ") && !says("unsub")) ||
      (magnetic && !says("nonmagnetic") && !says("non-magnetic") && !says("lattice") && !says("phonon"));
  return conditions;
}

}  // namespace lcse::measurements
