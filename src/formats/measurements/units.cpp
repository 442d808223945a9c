#include "formats/measurements/units.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <numbers>
#include <vector>

#include "formats/measurements/cells.hpp"
#include "formats/measurements/spelling.hpp"
#include "support/constants.hpp"

namespace lcse::measurements {
namespace {

constexpr double four_pi = 4 * std::numbers::pi;
constexpr double molar_bohr_magneton = 1e3 * constants::avogadro * constants::bohr_magneton;  // emu/mol
constexpr double gas_constant = constants::avogadro * constants::boltzmann;                   // J/(mol K)

constexpr std::array quantity_spellings{"chi", "chiT", "1/chi", "moment", "mu_eff", "C", "C/T", "intensity"};

enum class Kind : std::uint8_t { emu, volume, moment, magneton, energy, gas, mole, mass, field, kelvin, remark };

struct Symbol {
  std::string_view spelling;
  Kind kind;
  double size = 1;  // in emu, emu/Oe, J, mol, g or Oe; for kelvin, the power
};

// clang-format off
constexpr auto symbols = std::to_array<Symbol>({
    {"emu", Kind::emu}, {"memu", Kind::emu, 1e-3}, {"uemu", Kind::emu, 1e-6}, {"cgs", Kind::remark},
    {"cm3", Kind::volume}, {"cm-3", Kind::volume}, {"m-3", Kind::volume, 1e6 / four_pi}, {"cc", Kind::volume},
    {"m3", Kind::volume, 1e6 / four_pi}, {"am2", Kind::moment, 1e3}, {"ub", Kind::magneton, molar_bohr_magneton},
    {"mub", Kind::magneton, molar_bohr_magneton}, {"mol", Kind::mole}, {"mole", Kind::mole}, {"g", Kind::mass},
    {"mg", Kind::mass, 1e-3}, {"kg", Kind::mass, 1e3}, {"oe", Kind::field}, {"gauss", Kind::field},
    {"koe", Kind::field, 1e3}, {"t", Kind::field, 1e4}, {"k", Kind::kelvin},
    {"mu b", Kind::magneton, molar_bohr_magneton}, {"naub", Kind::magneton, molar_bohr_magneton},
    {"nub", Kind::magneton, molar_bohr_magneton}, {"n ub", Kind::magneton, molar_bohr_magneton},
    {"nmub", Kind::magneton, molar_bohr_magneton}, {"n mub", Kind::magneton, molar_bohr_magneton},
    {"nbeta", Kind::magneton, molar_bohr_magneton}, {"bm", Kind::magneton, molar_bohr_magneton},
    {"b.m", Kind::magneton, molar_bohr_magneton}, {"j", Kind::energy}, {"mj", Kind::energy, 1e-3},
    {"uj", Kind::energy, 1e-6}, {"kj", Kind::energy, 1e3}, {"cal", Kind::energy, 4.184}, {"k2", Kind::kelvin, 2},
    {"k-2", Kind::kelvin, 2}, {"r", Kind::gas, gas_constant}, {"kb", Kind::gas, gas_constant},
    {"k_b", Kind::gas, gas_constant}, {"nkb", Kind::gas, gas_constant}, {"n kb", Kind::gas, gas_constant},
    {"nk_b", Kind::gas, gas_constant}, {"n k_b", Kind::gas, gas_constant},
    // What the mole is of, as in "emu/mol Cu".
    {"fu", Kind::remark}, {"f.u", Kind::remark}, {"spin", Kind::remark}, {"ion", Kind::remark},
    {"ti", Kind::remark}, {"v", Kind::remark}, {"cr", Kind::remark}, {"mn", Kind::remark}, {"fe", Kind::remark},
    {"co", Kind::remark}, {"ni", Kind::remark}, {"cu", Kind::remark}, {"mo", Kind::remark}, {"ru", Kind::remark},
    {"ir", Kind::remark}, {"eu", Kind::remark}, {"gd", Kind::remark}, {"yb", Kind::remark}, {"2+", Kind::remark},
    {"3+", Kind::remark}, {"site", Kind::remark}, {"formula unit", Kind::remark}, {"n_a", Kind::remark},
    {"ce", Kind::remark}, {"pr", Kind::remark}, {"nd", Kind::remark}, {"sm", Kind::remark}, {"tb", Kind::remark},
    {"dy", Kind::remark}, {"ho", Kind::remark}, {"er", Kind::remark}, {"re", Kind::remark}, {"os", Kind::remark},
    {"tm", Kind::remark},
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
      // An element ends its word: "err" is not Er times R.
      const bool runs_on = text.size() > 2 && std::isalpha(static_cast<unsigned char>(text[2])) != 0;
      const auto match = [&](const Symbol& s) {
        const bool is_element = s.kind == Kind::remark && s.spelling.size() == 2;
        return text.starts_with(s.spelling) && !(is_element && runs_on) ? s.spelling.size() : 0;
      };
      const Symbol& longest = *std::ranges::max_element(symbols, {}, match);
      if (!take(text, longest.spelling)) return {};
      factors.push_back({longest, below || longest.spelling.ends_with("-3") || longest.spelling == "k-2"});
    }
  }
  return factors;
}

/// Adds what a factor other than the moment says. False if it contradicts the others.
bool qualify(Unit& unit, Symbol symbol, bool opposite_to_moment, bool has_mole) {
  if (symbol.spelling == "g" && (has_mole || unit.amount == Amount::gram)) symbol.kind = Kind::field;  // gauss
  if (symbol.kind == Kind::kelvin) unit.kelvin = true;
  if (symbol.kind == Kind::kelvin && symbol.size != 1) return false;
  if (symbol.kind == Kind::mass) {
    if (unit.amount != Amount::sample) return false;
    unit.amount = Amount::gram;
    unit.size /= symbol.size;
  }
  if (symbol.kind == Kind::field) {
    if (unit.per_field && opposite_to_moment) return false;
    unit.only_moment = unit.per_field;  // G cm3 is emu
    unit.size *= unit.per_field ? symbol.size : 1 / symbol.size;
    unit.per_field = !unit.per_field;
  }
  return true;
}

/// An energy per kelvin, or the gas constant. One more kelvin below the bar makes it a unit of C / T.
std::optional<Unit> heat_unit(Unit unit, const Factor& main, const std::vector<Factor>& factors) {
  const bool gas = main.symbol.kind == Kind::gas;
  double kelvins = gas ? 1 : 0;
  unit.heat = true;
  unit.size = main.symbol.size;
  for (const auto& [symbol, below] : factors) {
    if (symbol.kind == main.symbol.kind ? below : symbol.kind != Kind::remark && !below) return std::nullopt;
    if (symbol.kind == Kind::kelvin) kelvins += symbol.size;
    const bool is_amount = symbol.kind == Kind::mole || symbol.kind == Kind::mass;
    if (symbol.kind == Kind::field || (is_amount && unit.amount != Amount::sample)) return std::nullopt;
    if (!is_amount) continue;
    unit.amount = symbol.kind == Kind::mole ? Amount::mole : Amount::gram;
    unit.size /= symbol.size;
  }
  if ((kelvins != 1 && kelvins != 2) || (gas && unit.amount == Amount::gram)) return std::nullopt;
  if (gas) unit.amount = Amount::mole;
  unit.kelvin = kelvins == 2;
  return unit;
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

std::optional<Unit> parse_unit(std::string_view text) {
  const std::string plain = plain_spelling(text);
  std::string_view rest = plain;
  Unit unit;
  unit.scale = take_scale(rest);
  const std::vector<Factor> factors = factors_of(rest);
  const auto is_main = [](const Factor& factor) { return factor.symbol.kind <= Kind::gas; };
  if (std::ranges::count_if(factors, is_main) != 1 || !std::isnormal(unit.scale) || unit.scale < 0) {
    return std::nullopt;
  }

  const Factor& moment = *std::ranges::find_if(factors, is_main);
  if (moment.symbol.kind >= Kind::energy) return heat_unit(unit, moment, factors);
  unit.magnetons = moment.symbol.kind == Kind::magneton;
  const bool has_mole = moment.symbol.kind == Kind::magneton ||
                        std::ranges::any_of(factors, [](const Factor& f) { return f.symbol.kind == Kind::mole; });
  unit.size = moment.symbol.size;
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
  if (unit.heat) return unit.kelvin ? Quantity::heat_over_t : Quantity::heat;
  if (unit.inverse) return Quantity::inverse_chi;
  if (unit.kelvin) return Quantity::chi_t;
  return !unit.per_field && (unit.only_moment || unit.amount == Amount::sample) ? Quantity::moment : Quantity::chi;
}

std::string_view name_of(Quantity quantity) { return quantity_spellings.at(static_cast<std::size_t>(quantity)); }

std::optional<Quantity> quantity_called(const std::optional<std::string>& name) {
  if (name == isotherms_name) return Quantity::moment;
  const auto* found = std::ranges::find(quantity_spellings, name.value_or(""));
  if (found == quantity_spellings.end()) return std::nullopt;
  return static_cast<Quantity>(found - quantity_spellings.begin());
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

std::optional<double> parse_wave_number_unit(std::string_view text) {
  std::string unit = plain_spelling(text);
  std::erase_if(unit, [](char c) { return c == ' ' || c == '_' || c == '.'; });
  for (const std::string length : {"a", "aa", "ang", "angstrom", "angstroms", "nm"}) {
    if (is_one_of(unit, {"1/" + length, length + "-1", "inv" + length, "inverse" + length, "per" + length})) {
      return length == "nm" ? 0.1 : 1;
    }
  }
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
