#include "formats/measurements/conditions.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <cmath>
#include <vector>

#include "formats/measurements/mentions.hpp"
#include "formats/measurements/units.hpp"
#include "formats/text/spelling.hpp"

namespace lcse::measurements {
namespace {

/// "I(10 K) - I(60 K)", or "T = 10 K, 60 K subtracted".
bool is_subtracted(const Mention& mention, const std::vector<Mention>& earlier, std::string_view text) {
  if (mention.what != Named::temperature || std::isnan(mention.value)) return false;
  std::string_view after = without_leading(text.substr(mention.end), " )");
  for (const char* noun : {"data ", "pattern ", "run "}) take_prefix(after, noun);
  if (after.starts_with("subtracted")) return true;
  if (earlier.empty() || earlier.back().what != Named::temperature || !(earlier.back().value < mention.value))
    return false;
  const std::string_view between = text.substr(earlier.back().end, mention.begin - earlier.back().end);
  return contains(between, "-") || contains(between, "minus") || contains(between, "less");
}

/// Turns words for zero field into a number. Cooling in zero field says nothing of the field of the measurement.
void spell_out_zero_field(std::string& plain) {
  if (!contains(plain, "field") && !contains(plain, "zf")) return;
  for (const char* joined : {"-field", "_field", " applied field", " magnetic field", " external field"}) {
    for (const std::string lead : {"zero", "no", "without"}) boost::replace_all(plain, lead + joined, lead + " field");
  }
  for (const char* cooled : {"zero field cooled", "zero field-cooled", "zero field cooling", "cooled in zero field"})
    boost::replace_all(plain, cooled, "zfc");
  for (const char* cooled : {"field cooled", "field-cooled", "field cooling"}) boost::replace_all(plain, cooled, "fc");
  for (const auto& [from, to] : {std::pair{"zero field split", "split"},
                                 {"magnetic field", "field"},
                                 {"field up", "up"},
                                 {"field down", "down"},
                                 {"field: none", "no field"},
                                 {"field: off", "no field"}})
    boost::replace_all(plain, from, to);
  for (const std::string_view words : {"zero field", "zerofield", "no field", "without field", "field off", "zf"}) {
    const std::size_t place = plain.find(words);
    if (place == std::string::npos || !last_word(std::string_view(plain).substr(0, place)).empty() ||
        !first_word(std::string_view(plain).substr(place + words.size())).empty())
      continue;
    plain.replace(place, words.size(), " b=0t");
  }
}

/// "H = high": a name and an equals sign are left, so their value was not read.
void find_unread(std::string_view rest, const Unread& unread, Conditions& conditions) {
  for (std::size_t i = rest.find_first_of("=:"); i != std::string_view::npos; i = rest.find_first_of("=:", i + 1)) {
    std::string_view before = without_trailing(rest.substr(0, i), " ");
    if (before.ends_with(')')) before = without_trailing(before.substr(0, before.rfind('(')), " ");
    // A small letter is something else, as in "t = 60 s" and "b = 5.5".
    const std::string_view word = last_word(before);
    const auto is_written = [&](const char* sign) { return contains(unread.text, std::string(word) + sign); };
    if (word.size() == 1 && (is_written("=") || is_written(" =") || is_written(":"))) continue;
    const Named named = named_by(before);
    Condition<double>& condition = named == Named::field ? conditions.field : conditions.temperature;
    if (named != Named::nothing && !condition.value) condition.unread = unread;
  }
}

/// The value on which the stated mentions agree. In "B = 3 T, after 9 T", only the one with a name counts.
void settle(Named what, std::vector<Mention> mentions, const Unread& unread, Conditions& conditions) {
  using Standing = Mention::Standing;
  Condition<double>& condition = what == Named::field ? conditions.field : conditions.temperature;
  std::erase_if(mentions, [&](const Mention& m) { return m.what != what || m.standing == Standing::aside; });
  if (std::ranges::any_of(mentions, [](const Mention& m) { return m.by_name && m.standing == Standing::stated; })) {
    std::erase_if(mentions, [](const Mention& m) { return !m.by_name || m.standing != Standing::stated; });
  }
  if (mentions.empty()) return;
  const auto agrees = [&](const Mention& m) {
    return m.standing == Standing::stated && std::abs(m.value - mentions.front().value) <= 1e-9 * m.value;
  };
  if (!std::ranges::all_of(mentions, agrees)) {
    condition.unread = unread;
    return;
  }
  condition.value = mentions.front().value;
  if (!mentions.front().by_name && unread.line > 0) condition.guessed_from = unread.text;
  if (what == Named::field) conditions.field_unit = mentions.front().unit;
}

Remark take_all(std::string& plain, const Unread& unread, bool in_prose, DecimalMark mark) {
  Remark remark;
  Conditions& conditions = remark.conditions;
  const DirectionPhrase phrase = take_direction(plain, in_prose);
  conditions.direction = {phrase.direction, phrase.unread ? std::optional(unread) : std::nullopt};
  spell_out_zero_field(plain);
  std::vector<Mention> mentions;
  for (std::size_t i = 0; i < plain.size();) {
    std::optional<Mention> mention = take_mention(plain, i, in_prose, mark);
    if (!mention) continue;
    if (!mentions.empty()) mention->begin = std::max(mention->begin, mentions.back().end);
    // The start of a unit, as in "(1e-3 k emu/mol)".
    if (!in_prose && plain.substr(0, mention->begin).ends_with('(') && plain[i] == ' ' &&
        parse_unit("k" + plain.substr(i)))
      continue;
    if (is_subtracted(*mention, mentions, plain)) {
      conditions.less_temperature = mention->value;
      if (!mentions.empty()) mention->begin = mentions.back().end;
      mention->what = Named::nothing;
      mention->standing = Mention::Standing::stated;
    }
    remark.mentions_field = remark.mentions_field || mention->what == Named::field;
    mentions.push_back(*mention);
  }
  for (const Named what : {Named::temperature, Named::field}) settle(what, mentions, unread, conditions);
  for (auto mention = mentions.rbegin(); mention != mentions.rend(); ++mention) {
    if (mention->standing != Mention::Standing::stated) continue;
    const std::size_t floor = mention + 1 == mentions.rend() ? 0 : (mention + 1)->end;
    const std::size_t begin =
        std::max(floor, without_trailing(std::string_view(plain).substr(0, mention->begin), " _,;-").size());
    plain.erase(begin, mention->end - begin);
  }
  find_unread(plain, unread, conditions);
  return remark;
}

}  // namespace

bool Conditions::same_values(const Conditions& those) const {
  return temperature.value == those.temperature.value && field.value == those.field.value &&
         direction.value == those.direction.value;
}

void Conditions::update(const Conditions& newer) {
  temperature.update(newer.temperature);
  field.update(newer.field);
  direction.update(newer.direction);
  if (newer.field.value) field_unit = newer.field_unit;
  if (newer.less_temperature) less_temperature = newer.less_temperature;
  magnetic_only = magnetic_only || newer.magnetic_only;
  if (!newer.other.empty()) other = newer.other;
}

Conditions take_conditions(std::string& plain, std::string_view as_written, DecimalMark mark) {
  Conditions conditions = take_all(plain, {std::string(as_written)}, false, mark).conditions;
  for (const char* remains : {"(, ", "(,", "( "}) boost::replace_all(plain, remains, "(");
  boost::replace_all(plain, ",)", ")");
  for (const char* remains : {"()", "[]"}) boost::replace_all(plain, remains, "");
  plain = without_trailing(without_leading(plain, " ,"), " ,_");
  return conditions;
}

Remark parse_remark(std::string_view text, std::size_t line, DecimalMark mark) {
  std::string plain = plain_spelling(text);
  const auto says = [&](const char* words) { return contains(plain, words); };
  const bool subtracted = (says("lattice") || says("phonon")) && says("subtracted");
  const bool magnetic = says("magnetic specific heat") || says("magnetic heat capacity");
  const bool magnetic_only =
      (subtracted && !says("not ") && !says("no ") && !says("unsub")) ||
      (magnetic && !says("nonmagnetic") && !says("non-magnetic") && !says("lattice") && !says("phonon"));
  const bool has_relation = says("||") || says("//") || says("⊥") || says("field");
  Remark remark = take_all(plain, {std::string(text), line}, true, mark);
  remark.conditions.magnetic_only = magnetic_only;
  remark.place = {std::string(text), line};
  remark.understood = is_harmless(plain);
  if (!has_relation) remark.conditions.direction.guessed_from = text;
  if (remark.understood) {
    for (std::string* guess : {&remark.conditions.temperature.guessed_from, &remark.conditions.field.guessed_from,
                               &remark.conditions.direction.guessed_from})
      guess->clear();
  }
  remark.mentions_field = remark.mentions_field && !remark.conditions.field.is_named();
  return remark;
}

Conditions merge_titles(const std::vector<Remark>& titles) {
  Conditions merged;
  for (const Remark& title : titles) merged.update(title.conditions);
  const auto merge = [&](auto member) {
    const auto rank = [&](const Remark& title) {
      const auto& condition = title.conditions.*member;
      return !condition.is_named() ? 0 : title.understood ? 3 : condition.guessed_from.empty() ? 2 : 1;
    };
    const auto best = std::ranges::max_element(titles, {}, rank);
    if (best == titles.end()) return;
    merged.*member = best->conditions.*member;
    for (const Remark& title : titles) {
      if (rank(title) == rank(*best) && (title.conditions.*member).value != (best->conditions.*member).value)
        merged.*member = {std::nullopt, title.place};
    }
  };
  merge(&Conditions::temperature);
  merge(&Conditions::field);
  merge(&Conditions::direction);
  return merged;
}

}  // namespace lcse::measurements
