#include "formats/measurements/conversion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/find.hpp>
#include <cmath>

#include "support/constants.hpp"
#include "support/quoting.hpp"

namespace lcse::measurements {
namespace {

constexpr double molar_magneton = 1e3 * constants::avogadro * constants::bohr_magneton;  // emu/mol

constexpr std::string_view unit_advice =
    "--unit, such as emu/mol, cm3/mol, m3/mol, '1e-3 emu/mol', emu/g or emu (and --spins-per-formula if a mole holds "
    "more than one mole of spins)";

constexpr std::string_view heat_advice = "--unit, such as J/mol/K, mJ/mol/K2, J/g/K, uJ/K or R";
constexpr std::string_view moment_advice = "--unit, such as muB, emu/mol, emu/g or emu";

std::string_view advice_for(CurveKind kind) {
  if (kind == CurveKind::specific_heat) return heat_advice;
  return kind == CurveKind::magnetisation ? moment_advice : unit_advice;
}

struct Meaning {
  Quantity quantity;
  Unit unit;
  std::string unit_text;
};

/// chi from a value of another quantity, apart from units. An effective moment is defined by
/// chi T = N_A (mu_eff mu_B)^2 / 3 k_B, which is mu_eff^2 / 7.997 in emu K/mol.
double as_chi(Quantity quantity, double value, const DataPoint& point) {
  if (quantity == Quantity::chi_t) return value / point.temperature;
  if (quantity == Quantity::inverse_chi) return 1 / value;
  if (quantity == Quantity::effective_moment) return constants::curie_unit / 3 * value * value / point.temperature;
  return quantity == Quantity::moment ? value / point.drive : value;
}

/// Whether chi T at the highest temperature could be a Curie constant in emu K/mol. The other units in use, per gram
/// or in SI, are a hundred times off or more.
bool has_molar_size(Quantity quantity, const DataPoint& warmest) {
  const double curie = as_chi(quantity, warmest.value, warmest) * warmest.temperature;
  return quantity != Quantity::moment && curie > 0.05 && curie < 30;
}

/// Whether the values fall about as 1/T at the warm end, which neither chi T nor 1/chi does.
bool falls_like_chi(const std::vector<DataPoint>& points) {
  const DataPoint& warmest = points.back();
  const DataPoint& cooler = *std::ranges::lower_bound(points, warmest.temperature / 2, {}, &DataPoint::temperature);
  const double slope = std::log(warmest.value / cooler.value) / std::log(warmest.temperature / cooler.temperature);
  const bool columns_swapped = points.front().value > warmest.temperature;
  return slope < -0.4 && slope > -2 && !columns_swapped;
}

bool suits(const Unit& unit, Quantity quantity) {
  if (unit.heat || is_heat(quantity)) return quantity == quantity_of(unit);
  if (quantity == Quantity::effective_moment) return unit.magnetons && !unit.per_field && !unit.inverse && !unit.kelvin;
  if (unit.inverse && quantity != Quantity::inverse_chi) return false;
  if (unit.kelvin && quantity != Quantity::chi_t) return false;
  // In "1/chi (1e-3 emu/mol)" the factor could belong to either.
  if (quantity == Quantity::inverse_chi && !unit.inverse && unit.scale != 1) return false;
  return quantity == Quantity::moment || unit.per_field || !unit.only_moment;
}

/// A factor is used in both directions. An entropy has the unit of a specific heat, and chi'' that of chi.
void check_name(const Sheet& sheet, std::size_t column, std::string_view advice, const MeasurementOptions& options) {
  const Heading& heading = sheet.headings[column];
  if (!options.unit && has_arithmetic(heading)) {
    throw sheet.error(fmt::format(
        "the name of {} seems to hold a factor or a formula; if it is a plain factor, give the whole unit with {}",
        sheet.describe(column), advice));
  }
  const bool entropy = !heading.quantity && (first_word(heading.name) == "s" || contains(heading.name, "entropy"));
  const bool out_of_phase =
      contains(heading.name, "''") || std::ranges::count(heading.name, '"') == 1 || contains(heading.name, "imag");
  if (!options.quantity && (entropy || out_of_phase)) {
    throw sheet.error(fmt::format("{} seems to hold {}, which cannot be fitted; if it does not, give --quantity",
                                  sheet.describe(column), entropy ? "an entropy" : "the AC response out of phase"));
  }
}

/// "per mole of Cu" in a title.
bool titles_say_per_ion(std::string_view titles) {
  for (const std::string_view lead : {"per mole of ", "per mol of ", "per mole ", "per mol "}) {
    const std::size_t place = titles.find(lead);
    if (place == std::string_view::npos) continue;
    const std::string_view rest = titles.substr(place + lead.size());
    return parse_unit("emu/mol " + std::string(rest.substr(0, rest.find_first_of(" ,;.\n")))).value_or(Unit{}).entity ==
           Entity::ion;
  }
  return false;
}

/// Without a unit, only a curve that can hardly be anything else is taken for emu/mol.
Meaning meaning_without_unit(const Sweep& sweep, std::optional<Quantity> stated) {
  Readings& readings = *sweep.source;
  const std::string column = readings.sheet.describe(readings.columns.data);
  if (readings.columns.kind != CurveKind::susceptibility) {
    throw readings.sheet.error(fmt::format("{} has no unit; give {}", column, advice_for(readings.columns.kind)));
  }
  const Quantity quantity = stated.value_or(Quantity::chi);
  if (quantity == Quantity::effective_moment) return {quantity, Unit{.amount = Amount::mole}, "muB"};
  const bool molar = has_molar_size(quantity, sweep.points.back());
  if (!stated && !(molar && falls_like_chi(sweep.points))) {
    throw readings.sheet.error(fmt::format(
        "no header says what {} holds; give --quantity chi, chiT, 1/chi or moment, and {}", column, unit_advice));
  }
  if (!molar) throw readings.sheet.error(fmt::format("{} has no unit; give {}", column, unit_advice));
  readings.warnings.push_back(
      fmt::format("assumed from its values that {} is {} in cgs units per mole; if not, give {}", column,
                  name_of(quantity), stated ? "--unit" : "--quantity and --unit"));
  return {quantity, Unit{.amount = Amount::mole},
          std::array{"emu/mol", "emu K/mol", "mol/emu"}.at(static_cast<int>(quantity))};
}

Meaning meaning_of(const Sweep& sweep, const MeasurementOptions& options) {
  const Readings& readings = *sweep.source;
  const bool isotherm = readings.columns.kind == CurveKind::magnetisation;
  const std::string_view advice = advice_for(readings.columns.kind);
  const Sheet& sheet = readings.sheet;
  const Heading& heading = sheet.headings[readings.columns.data];
  const std::string column = sheet.describe(readings.columns.data);
  check_name(sheet, readings.columns.data, advice, options);
  const std::optional<Quantity> stated = options.quantity ? quantity_called(options.quantity) : heading.quantity;
  if (stated == Quantity::intensity) {
    throw sheet.error(
        fmt::format("{} is taken for an intensity, but there is no column Q, 2theta or h, k and l; name "
                    "the columns so, or say with --quantity what it holds",
                    column));
  }
  const std::string text = options.unit.value_or(heading.unit);
  if (text.empty()) return meaning_without_unit(sweep, stated);
  if (is_arbitrary_unit(text) && (stated || isotherm)) {
    // M(T) at one field is chi, but for the factor that is unknown anyway.
    const Quantity quantity = isotherm ? Quantity::moment : stated == Quantity::moment ? Quantity::chi : *stated;
    return {quantity, Unit{.size = isotherm ? molar_magneton : 1, .amount = Amount::mole, .entity = Entity::ion}, text};
  }
  const std::optional<Unit> unit = parse_unit(text);
  if (!unit) {
    throw sheet.error(fmt::format("the unit {} of {} is unknown; give {}", in_quotes(text), column, advice));
  }
  Quantity quantity = stated.value_or(isotherm ? Quantity::moment : quantity_of(*unit));
  if (quantity == Quantity::moment && unit->per_field) quantity = Quantity::chi;
  if (!stated && !isotherm && quantity == Quantity::moment && unit->magnetons) {
    throw sheet.error(
        fmt::format("{} could be a moment or an effective moment; give --quantity moment or mu_eff", column));
  }
  if (!stated && quantity == Quantity::chi && !unit->per_field && unit->amount == Amount::gram) {
    throw sheet.error(fmt::format("{} in {} could be a susceptibility or a moment; give --quantity chi or moment",
                                  column, in_quotes(text)));
  }
  if (!suits(*unit, quantity) || (isotherm && quantity != Quantity::moment)) {
    throw sheet.error(fmt::format("{} is taken for {}, but {} is not a unit of that; give --quantity and --unit",
                                  column, isotherm ? isotherms_name : name_of(quantity), in_quotes(text)));
  }
  return {quantity, *unit, text};
}

void require_sample(const Readings& readings, const Meaning& meaning, const MeasurementOptions& options) {
  std::string missing;
  const auto require = [&](bool needed, bool known, const char* option) {
    if (needed && !known) missing += (missing.empty() ? "" : " and ") + std::string(option);
  };
  const Columns& columns = readings.columns;
  const bool divided = meaning.quantity == Quantity::moment && columns.kind == CurveKind::susceptibility;
  require(divided && !columns.alternating, readings.has_field, "--field (Oe)");
  require(divided && columns.alternating, columns.drive || options.field,
          "the amplitude of the AC drive with --field (Oe)");
  require(meaning.unit.amount == Amount::sample, options.mass || readings.mass, "--mass (mg)");
  require(meaning.unit.amount != Amount::mole, options.molar_mass || readings.molar_mass, "--molar-mass (g/mol)");
  require(meaning.unit.entity == Entity::atom, options.atoms_per_formula || readings.atoms, "--atoms-per-formula");
  if (missing.empty()) return;
  throw readings.sheet.error(fmt::format(
      "the file does not say enough to turn {} into a molar {}; give {}", readings.sheet.describe(columns.data),
      std::array{"susceptibility", "specific heat", "magnetisation"}.at(static_cast<int>(columns.kind)), missing));
}

/// The moles of spins in the amount that the values refer to. Where an instrument has divided by the mass or the molar
/// mass in its header already, an option takes the place of that number.
double moles_of_spins(Readings& readings, const Unit& unit, const MeasurementOptions& options) {
  const auto take = [&](std::string_view option, std::optional<double> given, std::optional<double> in_file,
                        bool applied, std::string_view what) {
    if (applied && !(given && in_file)) return 1.0;
    const double value = given.value_or(in_file.value_or(0));
    const std::string source = applied ? fmt::format("as given, in place of the instrument's {:g}", *in_file)
                               : given ? "as given"
                                       : "from the file";
    readings.notes.push_back(fmt::format(fmt::runtime(what), value) + ", " + source);
    readings.options_used.insert(option);
    return applied ? value / *in_file : value;
  };
  double moles = take("mass", options.mass, readings.mass, unit.amount != Amount::sample, "sample mass {:g} mg");
  if (unit.amount == Amount::sample) moles /= 1000;
  moles /=
      take("molar-mass", options.molar_mass, readings.molar_mass, unit.amount == Amount::mole, "molar mass {:g} g/mol");
  if (unit.entity == Entity::atom) {
    moles /=
        take("atoms-per-formula", options.atoms_per_formula, readings.atoms, false, "{:g} atoms in a formula unit");
  }
  if (unit.entity == Entity::ion) {
    if (options.spins_per_formula)
      readings.notes.emplace_back("the unit is not per formula, so --spins-per-formula does not divide it");
    return moles;
  }
  if (options.spins_per_formula.value_or(1) != 1 && unit.amount == Amount::mole &&
      titles_say_per_ion(readings.sheet.titles)) {
    throw readings.sheet.error(
        "a title says that the values are per mole of ions already; leave out --spins-per-formula, or delete that "
        "title");
  }
  readings.notes.push_back(options.spins_per_formula
                               ? fmt::format("spins per formula unit: {:g}", *options.spins_per_formula)
                               : "assumed one spin per formula unit; if not, give --spins-per-formula");
  return moles * options.spins_per_formula.value_or(1);
}

/// Sets the field by which each moment is divided: that of the drive for an AC moment, and else the applied one.
void set_drives(Sweep& sweep, const MeasurementOptions& options) {
  Readings& readings = *sweep.source;
  const Columns& columns = readings.columns;
  const double unit = columns.drive ? parse_field_unit(readings.sheet.headings[*columns.drive].unit).value_or(1) : 1;
  if (columns.drive) {
    readings.notes.push_back("an AC moment, divided by the drive in " + readings.sheet.describe(*columns.drive));
  } else if (options.field) {
    readings.notes.push_back(fmt::format("field {:g} Oe, as given", *options.field));
  }
  for (DataPoint& point : sweep.points) {
    point.drive = columns.drive ? point.drive * unit : options.field.value_or(point.field);
    if (columns.drive || options.field ? point.drive != 0 : std::abs(point.drive) >= 0.5) continue;
    throw readings.sheet.error(
        point.line, columns.drive
                        ? "the AC drive is zero; put # in front of the line"
                        : "the field is zero, so the moment gives no susceptibility; give the true one with --field");
  }
}

/// The value in the unit of its kind, and the power of the file's value to which that is proportional.
std::pair<double, double> converted(double value, const DataPoint& point, Quantity quantity, CurveKind kind) {
  if (kind == CurveKind::specific_heat) {
    const double heat = quantity == Quantity::heat_over_t ? value * point.temperature : value;
    return {heat / (constants::avogadro * constants::boltzmann), 1};
  }
  if (kind == CurveKind::magnetisation) {
    // M is odd in H, so both halves of a loop are one curve.
    return {(point.field < 0 ? -value : value) / molar_magneton, 1};
  }
  return {as_chi(quantity, value, point), quantity == Quantity::inverse_chi        ? -1
                                          : quantity == Quantity::effective_moment ? 2
                                                                                   : 1};
}

}  // namespace

void convert_values(Sweep& sweep, const MeasurementOptions& options) {
  Readings& readings = *sweep.source;
  const CurveKind kind = readings.columns.kind;
  const std::string column = readings.sheet.describe(readings.columns.data);
  if (!readings.columns.q.empty()) return readings.notes.push_back("intensity from " + column);
  const Meaning meaning = meaning_of(sweep, options);
  const Quantity quantity = meaning.quantity;
  require_sample(readings, meaning, options);
  // A unit in the heading has been brought into a plain spelling, so it is quoted from there.
  const std::string& heading = readings.sheet.headings[readings.columns.data].text;
  const auto written = boost::ifind_first(heading, meaning.unit_text);
  const std::string unit = options.unit || !written ? meaning.unit_text : std::string(written.begin(), written.end());
  readings.notes.push_back(fmt::format("{} from {}, in {}", name_of(quantity), column, in_quotes(unit)));
  if (quantity == Quantity::moment && kind == CurveKind::susceptibility) set_drives(sweep, options);
  const double size = quantity == Quantity::effective_moment ? 1 : meaning.unit.size;
  const double factor = size / moles_of_spins(readings, meaning.unit, options);
  for (DataPoint& point : sweep.points) {
    const auto [value, power] = converted(point.value * meaning.unit.scale, point, quantity, kind);
    if (!std::isfinite(factor * value)) {
      throw readings.sheet.error(
          point.line, fmt::format("{:g} gives an infinite {}; correct it, or put # in front of the line", point.value,
                                  kind == CurveKind::susceptibility ? "susceptibility" : "value"));
    }
    const double slope =
        power == 1 ? converted(meaning.unit.scale, point, quantity, kind).first : power * value / point.value;
    point.error *= std::abs(factor * slope);
    point.value = factor * value;
  }
}

}  // namespace lcse::measurements
