#include "formats/text/physical_unit.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "formats/text/spelling.hpp"
#include "support/constants.hpp"

namespace lcse {
namespace {

enum class SymbolKind : std::uint8_t { plain, emu, magneton, molar, avogadro, ion, atom };

struct UnitSymbol {
  std::string_view spellings;  ///< between bars
  double size = 1;
  Dimension dimension{};
  std::string_view prefixes{};  ///< the letters of those that it takes. Without letter case, m cannot be mega.
  SymbolKind kind = SymbolKind::plain;
};

constexpr double oersted_per_si = 4e-3 * std::numbers::pi;  // 1 A/m
constexpr double angstrom_per_metre = 1e10;
constexpr Dimension moment_dimension{.energy = 1, .field = -1};

// clang-format off
constexpr auto unit_symbols = std::to_array<UnitSymbol>({
    {"emu|e.m.u", 1, moment_dimension, "num", SymbolKind::emu},
    {"erg", 1, {.energy = 1}},
    {"j|joule|joules", 1e7, {.energy = 1}, "numk"},
    {"cal", 4.184e7, {.energy = 1}, "umk"},
    {"oe|oersted|oersteds|gauss|gs", 1, dimensions::field, "k"},
    {"t|tesla|teslas", 1e4, dimensions::field, "um"},
    {"k|kelvin|degk", 1, dimensions::temperature, "um"},
    {"mol|mole", 1, {.mole = 1}, "num"},
    {"g|gram|gm", 1, dimensions::mass, "umk"},
    {"m", angstrom_per_metre, dimensions::length, "nc"},
    {"aa|ang|angstrom|angstroms", 1, dimensions::length},
    {"a", oersted_per_si * angstrom_per_metre, {.field = 1, .length = 1}, "k"},
    {"cc", 1, {.energy = 1, .field = -2}},
    {"ub|mub|mu b|ubohr|mubohr|mu bohr|bohr magneton|bm|b.m|nbeta",
     1e3 * constants::avogadro * constants::bohr_magneton, moment_dimension, "", SymbolKind::magneton},
    {"r|kb|k_b", 1e7 * constants::gas_constant, {.energy = 1, .temperature = -1}, "", SymbolKind::molar},
    {"n|na|n_a", 1, {}, "", SymbolKind::avogadro},
    {"cgs|fu|f.u|formula|formula unit|of"},
    {"gat|g-at|g-atom|g atom", 1, {.mole = 1}, "", SymbolKind::atom},
    {"atom|atoms", 1, {}, "", SymbolKind::atom},
    {"spin|spins|ion|ions|site|magnetic ion|ti|v|cr|mn|fe|co|ni|cu|nb|mo|ru|rh|w|re|os|ir|"
     "ce|pr|nd|sm|eu|gd|tb|dy|ho|er|tm|yb|u|np|pu", 1, {}, "", SymbolKind::ion},
});

struct UnitPrefix {
  std::string_view spelling;
  char letter;
  double size;
};

constexpr auto unit_prefixes = std::to_array<UnitPrefix>({
    {"", 0, 1}, {"n", 'n', 1e-9}, {"nano", 'n', 1e-9}, {"u", 'u', 1e-6}, {"mu", 'u', 1e-6}, {"micro", 'u', 1e-6},
    {"m", 'm', 1e-3}, {"milli", 'm', 1e-3}, {"c", 'c', 1e-2}, {"k", 'k', 1e3}, {"kilo", 'k', 1e3},
});
// clang-format on

/// A symbol as it stands in a unit, with its prefix in its size.
struct UnitFactor : UnitSymbol {
  std::string_view spelling;
  char prefix = 0;
  int power = 1;
};

/// Takes the longest symbol, with its prefix, off the front of a text.
std::optional<UnitFactor> take_symbol(std::string_view& text) {
  std::optional<UnitFactor> best;
  std::string_view after_best = text;
  for (const UnitPrefix& prefix : unit_prefixes) {
    if (!text.starts_with(prefix.spelling)) continue;
    for (const UnitSymbol& symbol : unit_symbols) {
      if (prefix.letter != 0 && symbol.prefixes.find(prefix.letter) == std::string_view::npos) continue;
      for (std::string_view list = symbol.spellings; !list.empty(); take_prefix(list, "|")) {
        const std::string_view spelling = list.substr(0, list.find('|'));
        list.remove_prefix(spelling.size());
        std::string_view rest = text.substr(prefix.spelling.size());
        if (!take_prefix(rest, spelling) || rest.size() >= after_best.size()) continue;
        if (symbol.kind == SymbolKind::ion && !first_word(rest).empty()) continue;  // "err" is not Er times R
        best = {symbol, spelling, prefix.letter};
        best->size *= prefix.size;
        after_best = rest;
      }
    }
  }
  text = after_best;
  return best;
}

/// Takes "2", "^2", "-1" or "^(-1)" off the front of a text.
int take_power(std::string_view& text) {
  std::string_view rest = text;
  const bool bracket = take_prefix(rest, "^") && take_prefix(rest, "(");
  const int sign = take_prefix(rest, "-") ? -1 : 1;
  if (rest.empty() || rest.front() < '1' || rest.front() > '3') return 1;
  text = rest.substr(1);
  if (bracket) take_prefix(text, ")");
  return sign * (rest.front() - '0');
}

/// Empty if a symbol is unknown.
std::vector<UnitFactor> factors_of(std::string_view text) {
  std::vector<UnitFactor> factors;
  std::size_t bracket = 0;  // the first factor inside it
  bool below = false;
  for (; !text.empty(); text = without_leading(text, " *._")) {
    if (std::ranges::any_of(std::array{"/", "per", "inverse", "inv"}, [&](auto w) { return take_prefix(text, w); })) {
      below = true;
    } else if (take_prefix(text, "(") || take_prefix(text, "[")) {
      bracket = factors.size();
    } else if (take_prefix(text, ")") || take_prefix(text, "]")) {
      const int power = take_power(text);
      for (std::size_t i = bracket; i < factors.size(); ++i) factors[i].power *= power;
      if (power < -1 || power > 1) return {};
    } else if (!take_prefix(text, "-")) {
      std::optional<UnitFactor> factor = take_symbol(text);
      if (!factor) return {};
      const std::string_view after_charge = without_leading(text, "^1234");
      if (factor->kind == SymbolKind::ion && after_charge.starts_with('+')) text = after_charge.substr(1);
      const int power = take_power(text);
      if (factor->kind == SymbolKind::ion && (std::abs(power) != 1 || factors.empty())) return {};  // "Cu2" is a pair
      factor->power = below ? -std::abs(power) : power;
      factors.push_back(*factor);
    }
  }
  return factors;
}

/// A is the ampere only beside a metre. G is the gauss where a gram makes no sense.
void settle_letters(std::vector<UnitFactor>& factors, bool field_wanted) {
  const auto has = [&](const auto& test) { return std::ranges::any_of(factors, test); };
  const bool metre = has([](const UnitFactor& f) { return f.spelling == "m"; });
  const bool energy = has([](const UnitFactor& f) { return f.dimension.energy != 0; });
  bool amount = (energy || metre) &&
                has([](const UnitFactor& f) { return f.dimension.mole != 0 || f.kind == SymbolKind::magneton; });
  for (UnitFactor& factor : factors) {
    if (factor.spelling == "a" && !metre && factor.prefix == 0)
      static_cast<UnitSymbol&>(factor) = {"a", 1, dimensions::length};
    if (factor.dimension != dimensions::mass) continue;
    const bool may_be_gauss = factor.spelling == "g" && (factor.prefix == 0 || factor.prefix == 'k');
    if (may_be_gauss && (field_wanted || (amount && factor.prefix == 0))) factor.dimension = dimensions::field;
    amount = true;
  }
}

void multiply(PhysicalUnit& unit, const UnitSymbol& symbol, int power) {
  unit.size *= std::pow(symbol.size, power);
  for (const auto base : {&Dimension::energy, &Dimension::field, &Dimension::temperature, &Dimension::mole,
                          &Dimension::mass, &Dimension::length}) {
    unit.dimension.*base += symbol.dimension.*base * power;
  }
}

std::optional<PhysicalUnit> product_of(const std::vector<UnitFactor>& factors) {
  const auto has = [&](SymbolKind kind) { return std::ranges::count(factors, kind, &UnitFactor::kind) > 0; };
  PhysicalUnit unit{.has_emu = has(SymbolKind::emu), .has_magneton = has(SymbolKind::magneton)};
  unit.entity = has(SymbolKind::ion) ? Entity::ion : has(SymbolKind::atom) ? Entity::atom : Entity::formula_unit;
  const auto is_divisor = [&](const UnitFactor& f) {
    return f.dimension.mole != 0 || f.dimension.mass != 0 || (unit.has_emu && f.dimension == dimensions::field);
  };
  for (const UnitFactor& factor : factors) {
    if (!is_divisor(factor)) multiply(unit, factor, factor.power);
  }
  if (std::abs(unit.dimension.length) == 3) {
    // A susceptibility of 1 cm3 is 1 emu/Oe, but one of 1 m3 is in SI, and so 4 pi smaller than 10^6 of those.
    const bool cgs = std::ranges::count(factors, 'c', &UnitFactor::prefix) > 0;
    const double size = cgs ? 1e-24 : 1e-24 / (4 * std::numbers::pi);
    multiply(unit, {"", size, {.energy = 1, .field = -2, .length = -3}}, unit.dimension.length / 3);
  }
  // These divide even where no sign says so, as in "emu_mol_Oe".
  const int sign = unit.dimension.energy < 0 ? 1 : -1;
  for (const UnitFactor& factor : factors) {
    if (is_divisor(factor))
      multiply(unit, factor, unit.dimension.energy != 0 ? sign * std::abs(factor.power) : factor.power);
  }
  const bool molar = unit.has_magneton || has(SymbolKind::molar);
  if (molar && unit.dimension.mole == 0) unit.dimension.mole = sign;
  if (has(SymbolKind::avogadro) && !molar) return std::nullopt;
  if (unit.entity != Entity::formula_unit && unit.dimension.mole == 0) return std::nullopt;
  return unit;
}

/// Takes "10^3", "10-3" or "10^(-3)" off the front of a text.
std::optional<double> take_power_of_ten(std::string_view& text) {
  std::string_view rest = without_leading(text, "x* ");
  if (!take_prefix(rest, "10") || !(take_prefix(rest, "^") || rest.starts_with('-'))) return std::nullopt;
  const bool bracket = take_prefix(rest, "(");
  int exponent = 0;
  const auto [stop, error] = std::from_chars(rest.data(), rest.data() + rest.size(), exponent);
  if (error != std::errc()) return std::nullopt;
  text = rest.substr(stop - rest.data());
  if (bracket) take_prefix(text, ")");
  return std::pow(10.0, exponent);
}

std::optional<PhysicalUnit> unit_from(std::string_view text, bool field_wanted) {
  const std::string plain = plain_spelling(text);
  std::string_view rest = plain;
  std::optional<double> factor = take_power_of_ten(rest);
  if (std::string_view number = without_leading(rest, "x* "); !factor) {
    factor = take_number(number, DecimalMark::unknown);
    if (factor) rest = number;
    if (factor > 100.0 && factor < 110.0) return std::nullopt;  // 10³ that has lost its superscript
  }
  std::vector<UnitFactor> factors = factors_of(without_leading(rest, " *"));
  if (factors.empty() || !std::isnormal(factor.value_or(1))) return std::nullopt;
  settle_letters(factors, field_wanted);
  std::optional<PhysicalUnit> unit = product_of(factors);
  if (unit) unit->factor = factor.value_or(1);
  return unit;
}

/// Takes digits and the marks between them, and returns them with a decimal point alone; "nan" if they are unclear.
std::string take_digits(std::string_view& text, DecimalMark decimal) {
  std::string digits;
  while (true) {
    const std::string_view rest = without_leading(text, "0123456789");
    digits += text.substr(0, text.size() - rest.size());
    text = rest;
    if (text.size() < 2 || !is_digit(text[1]) || !contains(".,p '", text.substr(0, 1))) return digits;
    const char mark = text.front();
    const bool may_group = without_leading(text.substr(1), "0123456789").size() + 4 == text.size() && !digits.empty() &&
                           digits.front() != '0' && !contains(digits, ".");
    if ((mark == ' ' || mark == '\'') && !may_group) return digits;
    const bool groups = mark == ' ' || mark == '\'' || (mark == ',' && may_group && decimal == DecimalMark::point);
    const bool unclear =
        may_group && decimal == (mark == ',' ? DecimalMark::unknown : DecimalMark::comma) && mark != 'p';
    if (!groups) {
      if (unclear || contains(digits, ".")) digits = "nan";
      digits += '.';
    }
    text.remove_prefix(1);
  }
}

}  // namespace

std::optional<PhysicalUnit> parse_physical_unit(std::string_view text) { return unit_from(text, false); }

std::optional<double> size_of_unit(std::string_view text, const Dimension& dimension) {
  const std::optional<PhysicalUnit> unit = unit_from(text, dimension == dimensions::field);
  if (!unit || unit->dimension != dimension || unit->has_emu) return std::nullopt;
  return unit->factor * unit->size;
}

std::optional<double> take_number(std::string_view& plain, DecimalMark mark) {
  if (plain.starts_with("10^")) return take_power_of_ten(plain);
  const std::size_t first = plain.starts_with('.') ? 1 : 0;
  if (plain.size() <= first || !is_digit(plain[first])) return std::nullopt;
  std::string digits = take_digits(plain, mark);
  if (!contains(digits, ".")) take_prefix(plain, ".");
  if (std::string_view rest = plain; take_prefix(rest, "e")) {
    const bool negative = !take_prefix(rest, "+") && take_prefix(rest, "-");
    if (!rest.empty() && is_digit(rest.front())) {
      plain = without_leading(rest, "0123456789");
      digits += (negative ? "e-" : "e") + std::string(rest.substr(0, rest.size() - plain.size()));
    }
  }
  double number = std::nan("");
  std::from_chars(digits.data(), digits.data() + digits.size(), number);
  if (std::string_view rest = without_leading(plain, " "); take_prefix(rest, "error")) {
    plain = without_leading(without_leading(rest, " "), "0123456789.,");
  } else if (rest = plain; take_prefix(rest, "(") && without_leading(rest, "0123456789").starts_with(')')) {
    plain = without_leading(rest, "0123456789").substr(1);
  }
  const std::string_view next = without_leading(plain, " ");
  return next.starts_with('x') || next.starts_with('*') ? number * take_power_of_ten(plain).value_or(1) : number;
}

std::optional<double> parse_measure(std::string_view text, const Dimension& dimension, double bare) {
  const std::string plain = plain_spelling(text);
  std::string_view rest = without_leading(plain, "+");
  const std::optional<double> number = take_number(rest, DecimalMark::unknown);
  rest = trimmed(rest);
  const std::optional<double> size = rest.empty() ? bare : size_of_unit(rest, dimension);
  if (!number || !size || !std::isfinite(*number * *size) || (!rest.empty() && first_word(rest).empty()))
    return std::nullopt;
  return *number * *size;
}

}  // namespace lcse
