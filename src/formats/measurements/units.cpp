#include "formats/measurements/units.hpp"

#include <algorithm>
#include <array>
#include <boost/algorithm/string/replace.hpp>
#include <charconv>
#include <cmath>
#include <numbers>
#include <vector>

#include "formats/measurements/cells.hpp"

namespace lcse::measurements {
namespace {

constexpr double four_pi = 4 * std::numbers::pi;
constexpr double molar_bohr_magneton = 6.02214076e23 * 9.2740100783e-21;  // emu/mol, CODATA 2018

enum class Kind : std::uint8_t { emu, volume, moment, magneton, mole, mass, field, kelvin, remark };

struct Symbol {
  std::string_view spelling;
  Kind kind;
  double size = 1;  // in emu, emu/Oe, mol, g or Oe
};

// clang-format off
constexpr auto symbols = std::to_array<Symbol>({
    {"emu", Kind::emu}, {"memu", Kind::emu, 1e-3}, {"uemu", Kind::emu, 1e-6}, {"cgs", Kind::remark},
    {"cm3", Kind::volume}, {"cm-3", Kind::volume}, {"m-3", Kind::volume, 1e6 / four_pi}, {"cc", Kind::volume},
    {"m3", Kind::volume, 1e6 / four_pi}, {"am2", Kind::moment, 1e3}, {"ub", Kind::magneton, molar_bohr_magneton},
    {"mub", Kind::magneton, molar_bohr_magneton}, {"mol", Kind::mole}, {"mole", Kind::mole}, {"g", Kind::mass},
    {"mg", Kind::mass, 1e-3}, {"kg", Kind::mass, 1e3}, {"oe", Kind::field}, {"gauss", Kind::field},
    {"koe", Kind::field, 1e3}, {"t", Kind::field, 1e4}, {"k", Kind::kelvin},
    // What the mole is of, as in "emu/mol Cu".
    {"fu", Kind::remark}, {"f.u", Kind::remark}, {"spin", Kind::remark}, {"ion", Kind::remark},
    {"ti", Kind::remark}, {"v", Kind::remark}, {"cr", Kind::remark}, {"mn", Kind::remark}, {"fe", Kind::remark},
    {"co", Kind::remark}, {"ni", Kind::remark}, {"cu", Kind::remark}, {"mo", Kind::remark}, {"ru", Kind::remark},
    {"ir", Kind::remark}, {"eu", Kind::remark}, {"gd", Kind::remark}, {"yb", Kind::remark}, {"2+", Kind::remark},
    {"3+", Kind::remark},
});
// clang-format on

/// A symbol as it stands in a unit.
struct Factor {
  Symbol symbol;
  bool below;  // the fraction bar
};

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

/// Takes a leading "1e-3", "10-3" or "x10-3" off a plainly spelled unit.
double take_scale(std::string_view& text) {
  std::string_view rest = text.substr(std::min(text.find_first_not_of("x* "), text.size()));
  const bool power = (rest.starts_with("10-") || rest.starts_with("10^")) && take(rest, "10");
  if (power) take(rest, "^");
  double number = 0;
  const auto [stop, error] = std::from_chars(rest.data(), rest.data() + rest.size(), number);
  if (error != std::errc()) return 1;
  text = rest.substr(stop - rest.data());
  return power ? std::pow(10.0, number) : number;
}

/// Everything after a slash is below the bar, as people mean it in "emu/mol Oe". Empty if a symbol is unknown.
std::vector<Factor> factors_of(std::string_view text) {
  std::vector<Factor> factors;
  bool below = false;
  while (!text.empty()) {
    if (take(text, "/") || take(text, "per")) {
      below = true;
    } else if (take(text, ")-1")) {
      for (Factor& factor : factors) factor.below = !factor.below;
    } else if (take(text, "-1")) {
      if (factors.empty()) return {};
      factors.back().below = true;
    } else if (std::string_view(" *.-_()[]").find(text.front()) != std::string_view::npos) {
      text.remove_prefix(1);
    } else {
      const auto match = [&](const Symbol& s) { return text.starts_with(s.spelling) ? s.spelling.size() : 0; };
      const Symbol& longest = *std::ranges::max_element(symbols, {}, match);
      if (!take(text, longest.spelling)) return {};
      factors.push_back({longest, below || longest.spelling.ends_with("-3")});
    }
  }
  return factors;
}

/// Adds what a factor other than the moment says. False if it contradicts the others.
bool qualify(Unit& unit, Symbol symbol, bool opposite_to_moment, bool has_mole) {
  if (symbol.spelling == "g" && (has_mole || unit.amount == Amount::gram)) symbol.kind = Kind::field;  // gauss
  if (symbol.kind == Kind::kelvin) unit.kelvin = true;
  if (symbol.kind == Kind::mass) {
    if (unit.amount != Amount::sample) return false;
    unit.amount = Amount::gram;
    unit.to_emu /= symbol.size;
  }
  if (symbol.kind == Kind::field) {
    if (unit.per_field && opposite_to_moment) return false;
    unit.only_moment = unit.per_field;  // G cm3 is emu
    unit.to_emu *= unit.per_field ? symbol.size : 1 / symbol.size;
    unit.per_field = !unit.per_field;
  }
  return true;
}

template <class ParseUnit>
std::optional<double> parse_with_unit(std::string_view text, const ParseUnit& unit_size) {
  text = trimmed(text);
  const std::size_t end = text.find_last_of("0123456789.") + 1;
  const std::optional<double> number = parse_number(text.substr(0, end));
  const std::optional<double> size = end == text.size() ? 1.0 : unit_size(plain_spelling(text.substr(end)));
  if (!number || !size) return std::nullopt;
  return *number * *size;
}

}  // namespace

std::string plain_spelling(std::string_view text) {
  // clang-format off
  constexpr auto replacements = std::to_array<std::pair<const char*, const char*>>({
      {"χ", "chi"}, {"Χ", "chi"}, {"𝜒", "chi"}, {"µ", "u"}, {"μ", "u"}, {"σ", "sigma "}, {"Δ", "delta "},
      {"δ", "delta "}, {"±", "error "}, {"+/-", "error "}, {"10³", "10^3"}, {"10²", "10^2"}, {"¹", "1"}, {"²", "2"},
      {"³", "3"}, {"⁴", "4"}, {"⁵", "5"}, {"⁶", "6"}, {"⁷", "7"}, {"⁸", "8"}, {"⁹", "9"}, {"⁻", "-"}, {"−", "-"},
      {"–", "-"}, {"·", "*"}, {"⋅", "*"}, {"×", "*"}, {"°", "deg"}, {"（", "("}, {"）", ")"}, {"\u00A0", " "},
      {"\\times", "*"}, {"\\cdot", "*"}, {"\\", ""}, {"$", ""}, {"{", ""}, {"}", ""}, {"**", "^"}, {"^-", "-"},
      {"m^", "m"}, {"u_b", "ub"}, {"a m2", "am2"}, {"a*m2", "am2"},
  });
  // clang-format on
  constexpr std::size_t longest = 200;  // more than any name or unit
  std::string plain = lower_case(text.substr(0, longest));
  for (const auto& [from, to] : replacements) {
    if (plain.find(from) != std::string::npos) boost::replace_all(plain, from, to);
  }
  return std::string(trimmed(plain));
}

std::optional<Unit> parse_unit(std::string_view text) {
  const std::string plain = plain_spelling(text);
  std::string_view rest = plain;
  Unit unit;
  unit.scale = take_scale(rest);
  const std::vector<Factor> factors = factors_of(rest);
  const auto is_moment = [](const Factor& factor) { return factor.symbol.kind <= Kind::magneton; };
  if (std::ranges::count_if(factors, is_moment) != 1 || !std::isnormal(unit.scale) || unit.scale < 0) {
    return std::nullopt;
  }

  const Factor& moment = *std::ranges::find_if(factors, is_moment);
  const bool has_mole = moment.symbol.kind == Kind::magneton ||
                        std::ranges::any_of(factors, [](const Factor& f) { return f.symbol.kind == Kind::mole; });
  unit.to_emu = moment.symbol.size;
  unit.amount = has_mole ? Amount::mole : Amount::sample;
  unit.per_field = moment.symbol.kind == Kind::volume;
  unit.only_moment = moment.symbol.kind >= Kind::moment;
  unit.inverse = moment.below;
  for (const Factor& factor : factors) {
    if (!qualify(unit, factor.symbol, factor.below != moment.below, has_mole)) return std::nullopt;
  }
  return unit;
}

Quantity quantity_of(const Unit& unit) {
  if (unit.inverse) return Quantity::inverse_chi;
  if (unit.kelvin) return Quantity::chi_t;
  return !unit.per_field && (unit.only_moment || unit.amount == Amount::sample) ? Quantity::moment : Quantity::chi;
}

std::string_view name_of(Quantity quantity) {
  return std::array{"chi", "chiT", "1/chi", "moment"}.at(static_cast<std::size_t>(quantity));
}

std::optional<TemperatureUnit> parse_temperature_unit(std::string_view text) {
  const std::string unit = plain_spelling(text);
  if (is_one_of(unit, {"k", "kelvin", "degk"})) return TemperatureUnit{};
  if (unit == "mk") return TemperatureUnit{1e-3, 0};
  if (is_one_of(unit, {"c", "degc", "deg c", "celsius"})) return TemperatureUnit{1, 273.15};
  return std::nullopt;
}

std::optional<double> parse_field_unit(std::string_view text) {
  const std::string unit = plain_spelling(text);
  if (is_one_of(unit, {"oe", "oersted", "g", "gauss"})) return 1;
  if (is_one_of(unit, {"koe", "kg"})) return 1e3;
  if (is_one_of(unit, {"t", "tesla"})) return 1e4;
  if (unit == "mt") return 10;
  if (unit == "a/m") return four_pi * 1e-3;
  if (unit == "ka/m") return four_pi;
  return std::nullopt;
}

std::optional<double> parse_field(std::string_view text) { return parse_with_unit(text, parse_field_unit); }

std::optional<double> parse_mass(std::string_view text) {
  return parse_with_unit(text, [](const std::string& unit) -> std::optional<double> {
    if (unit == "mg") return 1;
    if (unit == "g") return 1e3;
    return std::nullopt;
  });
}

}  // namespace lcse::measurements
