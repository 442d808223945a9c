#include "formats/measurements/coordinates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/measurements/patterns.hpp"
#include "support/quoting.hpp"

namespace lcse::measurements {
namespace {

void convert_to_kelvin(Readings& readings, std::size_t index, const MeasurementOptions& options) {
  const Sheet& sheet = readings.sheet;
  const std::string column = sheet.describe(index);
  const std::string text = options.temperature_unit.value_or(sheet.headings[index].unit);
  // C / T is often tabulated against T^2.
  const bool squared = readings.columns.kind == CurveKind::specific_heat &&
                       (text == "k2" || (text.empty() && is_one_of(sheet.headings[index].name, {"t2", "t^2"})));
  const std::optional<TemperatureUnit> unit =
      text.empty() || squared ? TemperatureUnit{} : parse_temperature_unit(text);
  if (!unit) {
    throw sheet.error(
        fmt::format("the unit {} of {} is unknown; give --temperature-unit K, mK or C", in_quotes(text), column));
  }
  const char* unit_name = unit->offset != 0 ? "degrees Celsius" : unit->factor != 1 ? "mK" : squared ? "K^2" : "K";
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

/// A field column without a unit is passed over if it is constant, since it then tells no sweeps apart.
void convert_to_oersted(Readings& readings, std::size_t column, const MeasurementOptions& options) {
  const std::optional<double> unit =
      parse_field_unit(options.field_unit.value_or(readings.sheet.headings[column].unit));
  if (!unit) {
    const auto [weak, strong] = std::ranges::minmax(readings.table.points, {}, &DataPoint::field);
    if (strong.field - weak.field > 0.02 * std::abs(strong.field)) {
      throw readings.sheet.error(fmt::format("{} has several fields and no known unit; give --field-unit Oe or T",
                                             readings.sheet.describe(column)));
    }
    readings.columns.field.reset();
  }
  for (DataPoint& point : readings.table.points) {
    point.field *= unit.value_or(0);
    if (!std::isfinite(point.field)) throw readings.sheet.error(point.line, "the field is too large; correct it");
  }
}

/// The temperature or the field, where no column gives it.
struct HeldFixed {
  const char* name;
  std::optional<double> Conditions::*in_words;
  double DataPoint::*of_point;
  std::optional<double> given;    ///< by an option
  std::optional<double> in_name;  ///< of the file
};

/// Says whether every point got a value. An option overrides the file's words, unless they give several values: then
/// it chooses among them later.
bool set_from_words(Readings& readings, const HeldFixed& held) {
  const std::vector<Block>& blocks = readings.table.blocks;
  const std::optional<double> first = blocks[readings.table.points.front().block].conditions.*held.in_words;
  const bool several = readings.one_of_several || std::ranges::any_of(readings.table.points, [&](const DataPoint& p) {
                         return blocks[p.block].conditions.*held.in_words != first;
                       });
  bool complete = true;
  for (DataPoint& point : readings.table.points) {
    std::optional<double> value = blocks[point.block].conditions.*held.in_words;
    if (held.given && !(several && value)) value = held.given;
    if (!value && !several) value = held.in_name;
    complete = complete && value;
    point.*held.of_point = value.value_or(0);
  }
  if (complete && (several || !held.given)) {
    readings.notes.push_back(fmt::format("{0} from the {1}; if it is wrong, give --{0}", held.name,
                                         first || several ? "file's headings or comments" : "name of the file"));
  }
  return complete;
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
  const bool heat = columns.kind == CurveKind::specific_heat;
  if (columns.frequency) keep_lowest_frequency(readings);
  if (!columns.q.empty()) convert_to_wave_numbers(readings, options);
  const HeldFixed temperature{"temperature", &Conditions::temperature, &DataPoint::temperature, options.temperature,
                              of_name.temperature};
  if (columns.temperature) {
    convert_to_kelvin(readings, *columns.temperature, options);
  } else if (!set_from_words(readings, temperature)) {
    throw readings.sheet.error(
        fmt::format("nothing says at which temperature {} was measured; give --temperature in K, or put a line such as "
                    "'# T = 10 K' above the rows",
                    readings.sheet.describe(columns.data)));
  }
  if (columns.field) convert_to_oersted(readings, *columns.field, options);
  if (columns.kind == CurveKind::magnetisation && !columns.field) {
    throw readings.sheet.error(
        "an isotherm needs a column of fields with a unit; give --field-column and --field-unit");
  }
  // Without a column for its drive, the option is the drive of an AC moment, and no steady field.
  const std::optional<double> given = columns.alternating && !columns.drive ? std::nullopt : options.field;
  const HeldFixed field{"field", &Conditions::field, &DataPoint::field, given, heat ? of_name.field : std::nullopt};
  readings.has_field = columns.field || set_from_words(readings, field);
  if (heat && !readings.has_field)
    readings.notes.emplace_back("assumed zero field where none is named; if not, give --field");
}

}  // namespace lcse::measurements
