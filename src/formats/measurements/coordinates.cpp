#include "formats/measurements/coordinates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/measurements/patterns.hpp"
#include "support/quoting.hpp"

namespace lcse::measurements {
namespace {

InputError unread_error(const Sheet& sheet, const Unread& unread, const char* condition, const char* example) {
  const std::string message =
      fmt::format("cannot tell the {0} from {1}; write it as in '{2}', or give --{0} if it is the same for all rows",
                  condition, in_quotes(unread.text), example);
  return unread.line > 0 ? sheet.error(unread.line, message) : sheet.error(message);
}

std::string guess_warning(const char* condition, const std::string& text) {
  return fmt::format("took the {0} from {1}, which is not understood in full; confirm or correct it with --{0}",
                     condition, in_quotes(text));
}

void convert_to_kelvin(Readings& readings, std::size_t index, const MeasurementOptions& options) {
  const Sheet& sheet = readings.sheet;
  const std::string column = sheet.describe(index);
  const std::string text = options.temperature_unit.value_or(sheet.headings[index].unit);
  const bool squared = !options.temperature_unit && is_squared(sheet.headings[index]);
  if (!squared && !options.temperature_column && has_arithmetic(sheet.headings[index])) {
    throw sheet.error(fmt::format("{} is not the temperature itself; if it is, give --temperature-column", column));
  }
  if (text.empty() &&
      (contains(sheet.titles, " in mk") || contains(sheet.titles, "(mk)") || contains(sheet.titles, "celsius"))) {
    readings.warnings.emplace_back(
        "the temperatures are taken to be in K, although a title names another unit; give --temperature-unit");
  }
  const std::optional<TemperatureUnit> unit =
      text.empty() || squared ? TemperatureUnit{} : parse_temperature_unit(text);
  if (!unit) {
    throw sheet.error(
        fmt::format("the unit {} of {} is unknown; give --temperature-unit K, mK or C", in_quotes(text), column));
  }
  const std::string unit_name = unit->offset != 0   ? "degrees Celsius"
                                : unit->factor != 1 ? fmt::format("units of {:g} K", unit->factor)
                                : squared           ? "K^2"
                                                    : "K";
  readings.notes.push_back(
      fmt::format("temperature from {}, {}in {}", column, text.empty() ? "assumed " : "", unit_name));
  for (DataPoint& point : readings.table.points) {
    point.temperature = point.temperature * unit->factor + unit->offset;
    if (squared && point.temperature > 0) point.temperature = std::sqrt(point.temperature);
    if (point.temperature > 0) continue;
    throw sheet.error(point.line,
                      fmt::format("the temperature is {:g} K, but must be above zero; put # in front of the line, or "
                                  "check --temperature-column and --temperature-unit",
                                  point.temperature));
  }
}

/// A column "H" that holds 9 in every row, with no unit, is treated like the comment "H = 9".
void convert_to_oersted(Readings& readings, std::size_t column, const MeasurementOptions& options) {
  const Heading& heading = readings.sheet.headings[column];
  const std::optional<double> unit = parse_field_unit(options.field_unit.value_or(heading.unit));
  const auto [weak, strong] = std::ranges::minmax(readings.table.points, {}, &DataPoint::field);
  readings.options_used.insert("field-unit");
  if (!options.field_column && contains(heading.name, "/")) {
    throw readings.sheet.error(
        fmt::format("{} is not the field itself; if it is, give --field-column", readings.sheet.describe(column)));
  }
  if (!unit && (weak.field != 0 || strong.field != 0)) {
    if (strong.field - weak.field > 0.02 * std::abs(strong.field)) {
      throw readings.sheet.error(fmt::format("{} has several fields and no known unit; give --field-unit Oe or T",
                                             readings.sheet.describe(column)));
    }
    readings.columns.field.reset();
    for (Block& block : readings.table.blocks) {
      if (!block.conditions.field.value)
        block.conditions.field.unread = {fmt::format("{} = {:g}", heading.text, strong.field)};
    }
    return;
  }
  readings.notes.push_back("field from " + readings.sheet.describe(column));
  for (Block& block : readings.table.blocks) block.conditions.field_unit = options.field_unit.value_or(heading.unit);
  for (DataPoint& point : readings.table.points) {
    point.field *= unit.value_or(0);
    if (!std::isfinite(point.field)) throw readings.sheet.error(point.line, "the field is too large; correct it");
  }
}

/// The temperature or the field, where no column gives it.
struct HeldFixed {
  const char* name;
  const char* example;
  Condition<double> Conditions::*in_words;
  double DataPoint::*of_point;
  std::optional<double> given;  ///< by an option
  Condition<double> in_name;    ///< of the file
  bool needed = true;           ///< a susceptibility can do without its field
};

/// Says whether every point got a value. An option overrides the file's words, unless they give several values: then
/// it chooses among them later.
bool set_from_words(Readings& readings, const HeldFixed& held) {
  const std::vector<Block>& blocks = readings.table.blocks;
  const std::optional<double> first = (blocks.front().conditions.*held.in_words).value;
  const bool several = readings.one_of_several || std::ranges::any_of(blocks, [&](const Block& block) {
                         return (block.conditions.*held.in_words).value != first;
                       });
  std::vector<std::optional<double>> values;
  for (const Block& block : blocks) {
    const Condition<double>& in_words = block.conditions.*held.in_words;
    // The name of the file cannot speak for one of several blocks, and the option cannot for one that is not
    // understood.
    Condition<double> condition = several && !readings.one_of_several ? Condition<double>{} : held.in_name;
    condition.update(in_words);
    const bool has_its_own = several && (in_words.value || (in_words.unread && blocks.size() > 1));
    if (held.given && !has_its_own) condition = {held.given};
    if (condition.value && !condition.guessed_from.empty())
      readings.warnings.push_back(guess_warning(held.name, condition.guessed_from));
    if (condition.unread && (held.needed || several))
      throw unread_error(readings.sheet, *condition.unread, held.name, held.example);
    if (condition.unread) {
      readings.warnings.push_back(fmt::format("cannot read the {0} in {1}, so it is taken to be small; give --{0}",
                                              held.name, in_quotes(condition.unread->text)));
    }
    values.push_back(condition.value);
  }
  for (DataPoint& point : readings.table.points) point.*held.of_point = values[point.block].value_or(0);
  const bool complete = std::ranges::count(values, std::optional<double>()) == 0;
  if (complete && (several || !held.given)) {
    readings.notes.push_back(fmt::format("{0} from the {1}; if it is wrong, give --{0}", held.name,
                                         first || several ? "file's headings or comments" : "name of the file"));
  }
  return complete;
}

void set_fields(Readings& readings, const Conditions& of_name, const MeasurementOptions& options) {
  const Columns& columns = readings.columns;
  const bool heat = columns.kind == CurveKind::specific_heat;
  if (columns.field) convert_to_oersted(readings, *columns.field, options);
  if (columns.kind == CurveKind::magnetisation && !columns.field) {
    throw readings.sheet.error(
        "an isotherm needs a column of fields with a unit; give --field-column and --field-unit");
  }
  // Without a column for its drive, the option is the drive of an AC moment, and no steady field.
  const bool is_drive = columns.alternating && !columns.drive &&
                        quantity_under(readings.sheet.headings[columns.data]) == Quantity::moment;
  const HeldFixed field{"field",
                        "B = 9 T",
                        &Conditions::field,
                        &DataPoint::field,
                        is_drive ? std::nullopt : options.field,
                        heat ? of_name.field : Condition<double>{},
                        heat};
  readings.has_field = columns.field || set_from_words(readings, field);
  for (Block& block : readings.table.blocks) {
    if (block.conditions.field_unit.empty()) block.conditions.field_unit = of_name.field_unit;
  }
  if (readings.has_field) return;
  if (heat) {
    readings.warnings.emplace_back("assumed zero field where none is named; give --field, if only as --field 0");
  } else if (const std::optional<Unread>& title = readings.sheet.field_mention) {
    readings.warnings.push_back(fmt::format(
        "line {} mentions a field, but does not say that the data were taken in it; give --field", title->line));
  } else if (of_name.field.value > 0.0 && !columns.alternating) {
    (of_name.field.value > 1e4 ? readings.warnings : readings.notes)
        .emplace_back("the field in the file's name is not used; give --field");
  }
}

/// Only a model that tells directions apart needs them.
void check_directions(Readings& readings, const MeasurementOptions& options) {
  if (!options.anisotropic_model) return;
  for (const Block& block : readings.table.blocks) {
    const auto& [direction, unread, guessed_from] = block.conditions.direction;
    if (direction && direction->axes.size() < 3 && !guessed_from.empty() && !options.direction)
      readings.warnings.push_back(guess_warning("direction", guessed_from));
    if (unread && (!options.direction || readings.table.blocks.size() > 1))
      throw unread_error(readings.sheet, *unread, "direction", "H || c");
  }
}

/// A susceptibility is static only at the lowest frequency, if at all.
void keep_lowest_frequency(Readings& readings) {
  std::vector<DataPoint>& points = readings.table.points;
  const double lowest =
      std::abs(std::ranges::min(points, {}, [](const DataPoint& p) { return std::abs(p.frequency); }).frequency);
  const std::size_t others =
      std::erase_if(points, [&](const DataPoint& p) { return std::abs(p.frequency) > 1.05 * lowest; });
  readings.notes.push_back(fmt::format("the AC response at {:.4g} Hz is taken for the static one", lowest));
  if (others > 0) readings.notes.push_back(fmt::format("left out {} points at higher frequencies", others));
}

}  // namespace

void set_coordinates(Readings& readings, const Conditions& of_name, const MeasurementOptions& options) {
  const Columns& columns = readings.columns;
  if (columns.frequency) keep_lowest_frequency(readings);
  if (!columns.q.empty()) convert_to_wave_numbers(readings, options);
  const HeldFixed temperature{"temperature",           "T = 10 K",          &Conditions::temperature,
                              &DataPoint::temperature, options.temperature, of_name.temperature};
  if (columns.temperature) {
    convert_to_kelvin(readings, *columns.temperature, options);
  } else if (!set_from_words(readings, temperature)) {
    throw readings.sheet.error(
        fmt::format("nothing says at which temperature {} was measured; give --temperature in K, or put a line such as "
                    "'# T = 10 K' above the rows",
                    readings.sheet.describe(columns.data)));
  }
  set_fields(readings, of_name, options);
  check_directions(readings, options);
}

}  // namespace lcse::measurements
