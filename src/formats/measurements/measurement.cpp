// Bytes, text, columns, points, sweeps, curves: every kind of file and of measurement takes these steps.
#include "formats/measurements/measurement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <iterator>
#include <set>
#include <tuple>

#include "formats/measurements/columns.hpp"
#include "formats/measurements/conversion.hpp"
#include "formats/measurements/coordinates.hpp"
#include "formats/measurements/layout.hpp"
#include "formats/measurements/quantum_design.hpp"
#include "formats/measurements/spelling.hpp"
#include "formats/measurements/sweep_choice.hpp"
#include "formats/measurements/sweeps.hpp"
#include "formats/measurements/workbook.hpp"
#include "support/quoting.hpp"
#include "support/text.hpp"

namespace lcse {
namespace measurements {
namespace {

/// A text file is one sheet without a name.
SheetText text_of(const std::string& name, std::string_view bytes, const MeasurementOptions& options) {
  if (bytes.size() > limits::data_bytes) {
    throw InputError(fmt::format("{}: larger than the limit of {} MiB; average or thin out the data", name,
                                 limits::data_bytes >> 20));
  }
  if (bytes.starts_with("PK\x03\x04")) return read_workbook(name, bytes, options.sheet);
  if (bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError(
        name +
        ": this is an old .xls workbook, or one with a password; save it as plain .xlsx, or save the sheet as CSV");
  }
  if (bytes.starts_with("\x89HDF")) {
    throw InputError(name + ": this is an HDF5 file; give the measured curve as text, and the series with --results");
  }
  std::string text = decode_text(bytes);
  if (text.find('\0') != std::string::npos) {
    throw InputError(name + ": this is not a text file; export the data as CSV");
  }
  if (!Lines(text).advance()) throw InputError(name + ": the file is empty; export the data again");
  return {"", std::move(text)};
}

Conditions conditions_of_name(const std::string& file, const std::string& sheet, const MeasurementOptions& options) {
  Conditions conditions;
  for (const std::string& name : {std::filesystem::path(file).stem().string(), sheet}) {
    std::string plain = plain_spelling(name);
    conditions.update(take_conditions(plain));
  }
  if (!options.anisotropic_model) conditions.direction.reset();
  return conditions;
}

/// One entry for each column of data, as yet without points.
std::vector<Readings> find_data(const std::string& name, std::string_view text, const MeasurementOptions& options) {
  if (std::optional<Readings> raw = read_quantum_design(name, text, options)) return {std::move(*raw)};
  Readings table;
  table.sheet = table_sheet(name, text, table.notes);
  if (options.temperature_column && options.data_column) table.sheet.widest_row = limits::data_columns;
  const std::vector<Columns> chosen = choose_columns(table.sheet, options);
  table.one_of_several = chosen.size() > 1;
  std::vector<Readings> all(chosen.size(), table);
  for (std::size_t i = 0; i < all.size(); ++i) all[i].columns = chosen[i];
  return all;
}

void read_rows(Readings& readings, const Conditions& of_name, const MeasurementOptions& options) {
  const Sheet& sheet = readings.sheet;
  if (of_name.direction && !sheet.top.conditions.direction) readings.sheet.top.conditions.direction = of_name.direction;
  readings.table = read_points(sheet, readings.columns, readings.notes);
  if (readings.table.points.empty()) {
    throw sheet.error(
        fmt::format("no row has numbers in both {} and {}; choose others with --temperature-column and --data-column",
                    sheet.describe(readings.columns.abscissa()), sheet.describe(readings.columns.data)));
  }
  set_coordinates(readings, of_name, options);
}

/// Moments with columns for both the temperature and the field may be either; the rows tell, unless the options do.
bool turn_out_isotherms(const Readings& readings, const MeasurementOptions& options) {
  const Columns& columns = readings.columns;
  if (columns.kind != CurveKind::susceptibility || !columns.field || columns.alternating) return false;
  if (options.quantity == isotherms_name) return true;
  const auto is_moment = [](const Heading& h) {
    return quantity_under(h) == Quantity::moment && !parse_unit(h.unit).value_or(Unit{}).per_field;
  };
  const bool has_moment = options.data_column ? is_moment(readings.sheet.headings[columns.data])
                                              : std::ranges::any_of(readings.sheet.headings, is_moment);
  if (options.quantity ? options.quantity != name_of(Quantity::moment) : !has_moment) return false;
  if (!are_isotherms(readings.table.points)) return false;
  // With a field, the user asks for a cut through the isotherms, if they are enough for one.
  const auto at_field = [&](const DataPoint& p) { return options.field && same_field(*options.field, p.field); };
  std::set<long> temperatures;
  for (const DataPoint& p : readings.table.points) {
    if (at_field(p)) temperatures.insert(std::lround(20 * std::log(p.temperature)));
  }
  return temperatures.size() < 8;
}

std::vector<Readings> read_data(const std::string& name, std::string_view text, const Conditions& of_name,
                                const MeasurementOptions& options) {
  std::vector<Readings> all = find_data(name, text, options);
  std::size_t points = 0;
  for (Readings& readings : all) {
    read_rows(readings, of_name, options);
    if ((points += readings.table.points.size()) > limits::data_rows) {
      throw readings.sheet.error(
          fmt::format("more than the limit of {} points; average or thin out the data", limits::data_rows));
    }
  }
  if (!turn_out_isotherms(all.front(), options)) return all;
  if (!all.front().in_time_order && options.quantity != isotherms_name) {
    MeasurementOptions as_isotherms = options;  // which may take another column
    as_isotherms.quantity = isotherms_name;
    return read_data(name, text, of_name, as_isotherms);
  }
  for (Readings& readings : all) readings.columns.kind = CurveKind::magnetisation;
  return all;
}

void settle_error_bars(MeasuredCurve& curve, Readings& readings) {
  const auto lacks_error = [](const MeasuredPoint& p) { return !(p.error > 0 && std::isfinite(p.error)); };
  const std::ptrdiff_t without_error = std::ranges::count_if(curve.points, lacks_error);
  for (MeasuredPoint& point : curve.points) point.error = without_error > 0 ? 0 : point.error;
  if (!readings.columns.error) return;
  const std::string column = readings.sheet.describe(*readings.columns.error);
  readings.notes.push_back(without_error == 0
                               ? fmt::format("error bars from {}, in the unit of the data", column)
                               : fmt::format("no error bars: {} is empty or not positive for {} of {} points", column,
                                             without_error, curve.points.size()));
}

MeasuredCurve curve_from(Sweep& sweep, bool labelled, const MeasurementOptions& options) {
  const Columns& columns = sweep.source->columns;
  // Ties are broken by value, so that the order of the rows changes nothing.
  const auto swept = [&](const DataPoint& p) {
    return columns.kind == CurveKind::magnetisation ? std::abs(p.field) : columns.q.empty() ? p.temperature : 0;
  };
  std::ranges::sort(sweep.points, [&](const DataPoint& a, const DataPoint& b) {
    if (swept(a) != swept(b)) return swept(a) < swept(b);
    return std::tie(a.q, a.value, a.error) < std::tie(b.q, b.value, b.error);
  });
  convert_values(sweep, options);
  const Conditions& setting = sweep.setting;
  MeasuredCurve curve{columns.kind, {}, labelled ? label_of(setting) : "", setting.direction, setting.magnetic_only};
  curve.differential = columns.alternating;
  if (options.direction && !(labelled && setting.direction)) curve.direction = options.direction;
  // The option corrects the field of a susceptibility, where it is a factor. Other kinds keep that of their column.
  const bool corrected = options.field && columns.kind == CurveKind::susceptibility && !columns.alternating;
  curve.points.reserve(sweep.points.size());
  for (const DataPoint& p : sweep.points) {
    curve.points.push_back(
        {p.temperature, std::abs(corrected ? *options.field : p.field) / 1e4, p.q, p.value, p.error});
  }
  settle_error_bars(curve, *sweep.source);
  if (curve.magnetic_only && curve.kind == CurveKind::specific_heat) {
    sweep.source->notes.emplace_back("the file says that this is the magnetic part alone");
  }
  return curve;
}

}  // namespace
}  // namespace measurements

MeasuredFile read_measured_file(const std::string& name, std::string_view bytes, const MeasurementOptions& options) {
  using namespace measurements;
  const auto [sheet, text] = text_of(name, bytes, options);
  const std::string place = sheet.empty() ? name : fmt::format("{}[{}]", name, printable(sheet));
  std::vector<Readings> all = read_data(place, text, conditions_of_name(name, sheet, options), options);
  std::vector<Sweep> sweeps;
  for (Readings& readings : all) std::ranges::move(find_sweeps(readings, options), std::back_inserter(sweeps));
  sweeps = choose_sweeps(std::move(sweeps), options);

  MeasuredFile file;
  for (Sweep& sweep : sweeps) file.curves.push_back(curve_from(sweep, sweeps.size() > 1, options));
  if (!sheet.empty()) file.notes.push_back("read from sheet " + in_quotes(sheet));
  std::set<std::string_view> said;
  for (const Readings& readings : all) {
    for (const std::string& note : readings.notes) {
      if (said.insert(note).second) file.notes.push_back(note);
    }
  }
  return file;
}

}  // namespace lcse
