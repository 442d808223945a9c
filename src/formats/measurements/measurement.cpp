// Bytes, text, columns, points, sweeps, curves: every kind of file and of measurement takes these steps.
#include "formats/measurements/measurement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <iterator>
#include <set>
#include <tuple>

#include "formats/measurements/blocks.hpp"
#include "formats/measurements/columns.hpp"
#include "formats/measurements/conversion.hpp"
#include "formats/measurements/coordinates.hpp"
#include "formats/measurements/layout.hpp"
#include "formats/measurements/leftovers.hpp"
#include "formats/measurements/quantum_design.hpp"
#include "formats/measurements/sweep_choice.hpp"
#include "formats/measurements/sweeps.hpp"
#include "formats/measurements/workbook.hpp"
#include "formats/text/spelling.hpp"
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
    conditions.update(take_conditions(plain, name, DecimalMark::unknown));
  }
  if (!options.anisotropic_model) conditions.direction = {};
  return conditions;
}

/// One entry for each column of data, as yet without points.
std::vector<Readings> find_data(const std::string& name, std::string_view text, const MeasurementOptions& options) {
  if (std::optional<Readings> raw = read_quantum_design(name, text, options)) return {std::move(*raw)};
  Readings table;
  table.sheet = table_sheet(name, text, options, table.notes);
  if ((options.temperature_column && options.data_column) || options.columns.size() > 1)
    table.sheet.widest_row = limits::data_columns;
  const std::vector<Columns> chosen = choose_columns(table.sheet, options);
  table.one_of_several = chosen.size() > 1;
  std::vector<Readings> all(chosen.size(), table);
  for (std::size_t i = 0; i < all.size(); ++i) all[i].columns = chosen[i];
  return all;
}

void read_rows(Readings& readings, const Conditions& of_name, const MeasurementOptions& options) {
  const Sheet& sheet = readings.sheet;
  Conditions& top = readings.sheet.top.conditions;
  if (!top.direction.is_named()) top.direction = of_name.direction;
  if (!top.less_temperature) top.less_temperature = of_name.less_temperature;
  readings.columns.settings = setting_columns(sheet, readings.columns);
  readings.table = read_points(sheet, readings.columns, readings.notes);
  readings.warnings.insert(readings.warnings.end(), readings.table.warnings.begin(), readings.table.warnings.end());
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
  // With a field, the user asks for a cut through the isotherms, if they are enough for one: eight temperatures that
  // lie 5 % apart.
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
  if (!all.front().sheet.from_instrument && options.quantity != isotherms_name) {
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

/// Four digits, in the unit of the file or of the option.
std::string field_text(const Sweep& sweep, bool corrected, const MeasurementOptions& options) {
  const std::optional<double> field = corrected ? options.field : sweep.setting.field.value;
  if (!field) return "";
  std::string unit = field == options.field ? options.field_unit_given : sweep.setting.field_unit;
  if (!parse_field_unit(unit) || is_digit(unit.front())) unit = "T";
  const double rounded =
      std::stod(fmt::format("{:.3e}", std::clamp(std::abs(*field) / parse_field_unit(unit).value_or(1), 1e-99, 1e99)));
  return fmt::format("{:g} {}", *field == 0 ? 0 : rounded, field_unit_name(unit));
}

MeasuredCurve curve_from(Sweep& sweep, bool labelled, const MeasurementOptions& options) {
  const Columns& columns = sweep.source->columns;
  const std::string remark = labelled ? remark_on(sweep) : "";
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
  MeasuredCurve curve{
      columns.kind, {}, labelled ? label_of(setting) : "", setting.direction.value, setting.magnetic_only};
  curve.arbitrary_units =
      columns.q.empty() && is_arbitrary_unit(options.unit.value_or(sweep.source->sheet.headings[columns.data].unit));
  if (is_scattering(curve.kind)) curve.less_temperature = setting.less_temperature;
  if (curve.less_temperature) {
    sweep.source->notes.push_back(
        fmt::format("the file says that a pattern at {:g} K has been subtracted", *curve.less_temperature));
  } else if (setting.less_temperature && curve.kind == CurveKind::magnetisation && !options.temperature &&
             !columns.temperature) {
    throw sweep.source->sheet.error("the file names two temperatures for one isotherm; give --temperature");
  }
  curve.differential = columns.alternating;
  if (options.direction && !(labelled && setting.direction.value)) curve.direction = options.direction;
  // The option corrects the field of a susceptibility, where it is a factor. Other kinds keep that of their column.
  const bool corrected = options.field && columns.kind == CurveKind::susceptibility && !columns.alternating;
  curve.remark = remark;
  curve.field_text = field_text(sweep, corrected, options);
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

/// Where two curves would have one label, what else sets them apart is added.
void tell_labels_apart(std::vector<MeasuredCurve>& curves) {
  std::map<std::string, int> counts;
  for (const MeasuredCurve& curve : curves) ++counts[curve.label];
  for (MeasuredCurve& curve : curves) {
    if (counts[curve.label] > 1 && !curve.remark.empty())
      curve.label += (curve.label.empty() ? "" : ", ") + curve.remark;
  }
}

MeasuredFile read_sheet(const std::string& name, const SheetText& sheet, const MeasurementOptions& options) {
  const std::string place = sheet.name.empty() ? name : fmt::format("{}[{}]", name, printable(sheet.name));
  std::vector<Readings> all = read_data(place, sheet.text, conditions_of_name(name, sheet.name, options), options);
  note_unread_columns(all, options);
  std::vector<Sweep> sweeps;
  for (Readings& readings : all) std::ranges::move(find_sweeps(readings, options), std::back_inserter(sweeps));
  sweeps = choose_sweeps(std::move(sweeps), options);

  MeasuredFile file;
  for (Sweep& sweep : sweeps) file.curves.push_back(curve_from(sweep, sweeps.size() > 1, options));
  tell_labels_apart(file.curves);
  if (!sheet.name.empty()) file.notes.push_back("read from sheet " + in_quotes(sheet.name));
  std::set<std::string_view> said;
  for (const Readings& readings : all) {
    for (const std::string& note : readings.notes) {
      if (said.insert(note).second) file.notes.push_back(note);
    }
    for (const std::string& warning : readings.warnings) {
      if (said.insert(warning).second) file.warnings.push_back(fmt::format("{}: {}", place, warning));
    }
  }
  file.idle_options = idle_options(file.curves, all, options);
  if (options.sheet && sheet.name.empty()) file.idle_options["sheet"] = false;
  return file;
}

}  // namespace
}  // namespace measurements

MeasuredFile read_measured_file(const std::string& name, std::string_view bytes, const MeasurementOptions& options) {
  const measurements::SheetText sheet = measurements::text_of(name, bytes, options);
  try {
    return measurements::read_sheet(name, sheet, options);
  } catch (const InputError& error) {
    throw InputError(std::string(error.what()) +
                     "\nTo say yourself what each column holds, give --columns, as in 'T (K); -; C at 9 T (J/mol/K)'");
  }
}

}  // namespace lcse
