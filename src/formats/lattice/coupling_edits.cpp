#include "formats/lattice/coupling_edits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/algorithm/string/trim.hpp>
#include <cctype>
#include <optional>

#include "formats/text/input.hpp"
#include "model/couplings.hpp"

namespace lcse {
namespace {

std::optional<mpq_class> parse_decimal(std::string text) {
  boost::trim(text);
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.erase(0, 1);
  std::string denominator = "1";
  if (const std::size_t point = text.find('.'); point != std::string::npos) {
    text.erase(point, 1);
    denominator.append(text.size() - point, '0');
  }
  if (text.empty() || text.find_first_not_of("0123456789") != std::string::npos) return std::nullopt;
  return mpq_class(mpz_class(text, 10)) / mpz_class(denominator, 10) * (negative ? -1 : 1);
}

std::optional<mpq_class> parse_ratio(const std::string& text) {
  if (text.size() > limits::name_bytes) return std::nullopt;
  const std::size_t slash = text.find('/');
  const std::optional<mpq_class> numerator = parse_decimal(text.substr(0, slash));
  const std::optional<mpq_class> denominator = parse_decimal(slash == std::string::npos ? "1" : text.substr(slash + 1));
  if (!numerator || !denominator || *denominator == 0) return std::nullopt;
  return *numerator / *denominator;
}

/// Reads "Jc", "-J1", "0.27 J1", "2/3*J1", "J1/2", "J1*0.5", and "0" or "drop".
Strength read_strength(const Setting& setting) {
  const std::string& text = setting.text();
  if (text == "drop" || parse_ratio(text) == mpq_class(0)) return {"", 0};
  const std::size_t begin = std::min(text.find_first_not_of("0123456789+-./* "), text.size());
  const std::size_t end = std::min(text.find_first_of("*/", begin), text.size());
  std::string before = boost::trim_copy(text.substr(0, begin));
  if (before.ends_with('*')) before.pop_back();
  if (before.empty() || before == "-" || before == "+") before += '1';
  const std::string after = text.substr(end);
  const std::optional<mpq_class> first = parse_ratio(before);
  const std::optional<mpq_class> second = parse_ratio(after.starts_with('*') ? after.substr(1) : "1" + after);
  const std::string name = boost::trim_copy(text.substr(begin, end - begin));
  if (!first || !second || name.empty() || name.find_first_of(" +-()") != std::string::npos) {
    setting.fail(
        fmt::format("cannot read {} as a coupling; write a name, an exact multiple of one such as J1/2 or "
                    "0.27*J1, or 0 to drop it",
                    in_quotes(text)));
  }
  check_coupling_name(name, setting);
  return {name, *first * *second};
}

int coupling_number(const Lattice& lattice, const std::string& name, const Setting& place) {
  const auto found = std::find(lattice.couplings.begin(), lattice.couplings.end(), name);
  if (found == lattice.couplings.end()) {
    place.fail(fmt::format("the lattice has no coupling {}; {}", in_quotes(name), suggestion(name, lattice.couplings)));
  }
  return static_cast<int>(found - lattice.couplings.begin());
}

void keep_only(const Setting& list, Lattice& lattice) {
  if (list.items().empty()) list.fail("'keep' names no coupling; list some, as in [J1, J3]");
  std::vector<Strength> strengths = scaled_couplings(lattice, 0);
  for (const Setting& item : list.items()) strengths[coupling_number(lattice, item.text(), item)].ratio = 1;
  assign_couplings(lattice, strengths);
}

void substitute(const Setting& map, Lattice& lattice) {
  std::vector<Strength> strengths = scaled_couplings(lattice, 1);
  for (const Setting& entry : map.entries("{J1: Jc, J2: J1/2, J3: 0}")) {
    const Strength strength = read_strength(entry);
    // All entries act at once, so a multiple of a coupling that itself changes would not follow it.
    const Setting* target = strength.ratio != 1 && strength.name != entry.key ? map.find(strength.name) : nullptr;
    if (target != nullptr && target->text() != strength.name) {
      entry.fail(fmt::format("{} is tied to {}, which is itself changed on line {}; tie it to the final coupling",
                             in_quotes(entry.key), in_quotes(strength.name), target->line));
    }
    strengths[coupling_number(lattice, entry.key, entry)] = strength;
  }
  assign_couplings(lattice, strengths);
}

}  // namespace

void edit_couplings(const Setting& map, Lattice& lattice) {
  if (const Setting* keep = map.find("keep")) keep_only(*keep, lattice);
  if (const Setting* couplings = map.find("couplings")) substitute(*couplings, lattice);
}

mpq_class read_ratio(const Setting& setting) {
  const std::optional<mpq_class> ratio = parse_ratio(setting.text());
  if (!ratio)
    setting.fail(fmt::format("{} is not an exact ratio; write it like 2, -1/3 or 0.27", in_quotes(setting.text())));
  return *ratio;
}

void check_name(const std::string& name, const Setting& place) {
  const bool control = std::any_of(name.begin(), name.end(), [](unsigned char c) { return std::iscntrl(c) != 0; });
  if (name.empty() || name.size() > limits::name_bytes || control || decode_text(name) != name) {
    place.fail(
        fmt::format("{} cannot be a name; use 1 to {} printable characters", in_quotes(name), limits::name_bytes));
  }
}

void check_coupling_name(const std::string& name, const Setting& place) {
  check_name(name, place);
  if (parse_ratio(name)) {
    place.fail(
        fmt::format("a coupling is a symbol, not the number {}; name it, as in J1, and give any fixed factor as "
                    "the bond's 'ratio'",
                    name));
  }
  if (name.find_first_of("=,") != std::string::npos) {
    place.fail(
        fmt::format("the coupling {} has '=' or ',' in its name, which separate couplings on the command line; "
                    "rename it",
                    in_quotes(name)));
  }
}

}  // namespace lcse
