#include "formats/measurements/measurement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "formats/measurements/columns.hpp"
#include "formats/measurements/conversion.hpp"
#include "formats/measurements/layout.hpp"
#include "formats/measurements/quantum_design.hpp"
#include "formats/measurements/sweeps.hpp"
#include "support/quoting.hpp"
#include "support/text.hpp"

namespace lcse {
namespace measurements {
namespace {

std::string text_of(const std::string& name, std::string_view bytes) {
  if (bytes.size() > limits::data_bytes) {
    throw InputError(fmt::format("{}: larger than the limit of {} MiB; average or thin out the data", name,
                                 limits::data_bytes >> 20));
  }
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError(name + ": this is a workbook or an archive, not text; save the sheet as CSV");
  }
  if (bytes.starts_with("\x89HDF")) {
    throw InputError(name + ": this is an HDF5 file; give the measured curve as text, and the series with --results");
  }
  std::string text = decode_text(bytes);
  if (text.find('\0') != std::string::npos) {
    throw InputError(name + ": this is not a text file; export the data as CSV");
  }
  if (!Lines(text).advance()) throw InputError(name + ": the file is empty; export the data again");
  return text;
}

Readings read_table(const std::string& name, std::string_view text, const MeasurementOptions& options) {
  Readings readings;
  readings.sheet = table_sheet(name, text, readings.notes);
  if (options.temperature_column && options.data_column) readings.sheet.widest_row = limits::data_columns;
  readings.columns = choose_columns(readings.sheet, options);
  readings.points = read_points(readings.sheet, readings.columns, readings.notes);
  return readings;
}

void convert_to_kelvin(Readings& readings, const MeasurementOptions& options) {
  const Sheet& sheet = readings.sheet;
  const std::string column = sheet.describe(readings.columns.temperature);
  const std::string text = options.temperature_unit.value_or(sheet.headings[readings.columns.temperature].unit);
  const std::optional<TemperatureUnit> unit = text.empty() ? TemperatureUnit{} : parse_temperature_unit(text);
  if (!unit) {
    throw sheet.error(
        fmt::format("the unit {} of {} is unknown; give --temperature-unit K, mK or C", in_quotes(text), column));
  }
  const char* unit_name = unit->offset != 0 ? "degrees Celsius" : unit->factor != 1 ? "mK" : "K";
  readings.notes.push_back(
      fmt::format("temperature from {}, {}in {}", column, text.empty() ? "assumed " : "", unit_name));
  for (DataPoint& point : readings.points) {
    point.temperature = point.temperature * unit->factor + unit->offset;
    if (point.temperature > 0) continue;
    throw sheet.error(point.line,
                      fmt::format("the temperature is {:g} K, but must be above zero; put # in front of the line, or "
                                  "check --temperature-column and --temperature-unit",
                                  point.temperature));
  }
}

/// A field column without a unit is passed over if it is constant, since it then tells no sweeps apart.
void convert_to_oersted(Readings& readings, const MeasurementOptions& options) {
  if (!readings.columns.field) return;
  const std::size_t column = *readings.columns.field;
  const std::optional<double> unit =
      parse_field_unit(options.field_unit.value_or(readings.sheet.headings[column].unit));
  if (!unit) {
    const auto [weak, strong] = std::ranges::minmax(readings.points, {}, &DataPoint::field);
    if (strong.field - weak.field > 0.02 * std::abs(strong.field)) {
      throw readings.sheet.error(fmt::format("{} has several fields and no known unit; give --field-unit Oe or T",
                                             readings.sheet.describe(column)));
    }
    readings.columns.field.reset();
  }
  for (DataPoint& point : readings.points) point.field *= unit.value_or(0);
}

MeasuredFile file_from(Readings& readings) {
  MeasuredCurve curve;
  for (const DataPoint& point : readings.points) {
    curve.points.push_back({point.temperature, std::abs(point.field) / 1e4, {}, point.value, point.error});
  }
  const auto without_error = std::ranges::count_if(
      curve.points, [](const MeasuredPoint& p) { return !(p.error > 0 && std::isfinite(p.error)); });
  for (MeasuredPoint& point : curve.points) point.error = without_error > 0 ? 0 : point.error;
  if (readings.columns.error) {
    const std::string column = readings.sheet.describe(*readings.columns.error);
    readings.notes.push_back(without_error == 0
                                 ? fmt::format("error bars from {}, in the unit of the data", column)
                                 : fmt::format("no error bars: {} is empty or not positive for {} of {} points", column,
                                               without_error, curve.points.size()));
  }
  return {{curve}, std::move(readings.notes)};
}

}  // namespace
}  // namespace measurements

MeasuredFile read_measured_file(const std::string& name, std::string_view bytes, const MeasurementOptions& options) {
  using namespace measurements;
  const std::string text = text_of(name, bytes);
  std::optional<Readings> raw = read_quantum_design(name, text, options);
  Readings readings = raw ? std::move(*raw) : read_table(name, text, options);
  if (readings.points.empty()) {
    throw readings.sheet.error(fmt::format(
        "no row has numbers in both {} and {}; choose others with --temperature-column and --data-column",
        readings.sheet.describe(readings.columns.temperature), readings.sheet.describe(readings.columns.data)));
  }
  convert_to_kelvin(readings, options);
  convert_to_oersted(readings, options);
  choose_sweep(readings, options);
  // Ties are broken by value, so that the order of the rows changes nothing.
  std::ranges::sort(readings.points, {},
                    [](const DataPoint& p) { return std::tuple(p.temperature, p.value, p.error); });
  convert_to_molar_chi(readings, options);
  return file_from(readings);
}

Measurement read_measurement(const std::string& name, std::string_view bytes, const MeasurementOptions& options) {
  const MeasuredFile file = read_measured_file(name, bytes, options);
  if (file.curves.size() != 1 || file.curves.front().kind != MeasuredKind::susceptibility) {
    throw InputError(name + ": it does not hold one susceptibility curve");
  }
  Measurement measurement{{}, {}, {}, file.notes};
  for (const MeasuredPoint& point : file.curves.front().points) {
    measurement.temperatures.push_back(point.temperature);
    measurement.chi.push_back(point.value);
    if (point.error > 0) measurement.errors.push_back(point.error);
  }
  return measurement;
}

}  // namespace lcse
