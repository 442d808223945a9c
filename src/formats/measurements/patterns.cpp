#include "formats/measurements/patterns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "formats/measurements/header.hpp"
#include "support/quoting.hpp"

namespace lcse::measurements {
namespace {

/// A grid of Q has even steps and starts near zero. Spacings d, whose steps grow, are seldom measured below 1 angstrom.
bool has_steps_of_q(const std::vector<DataPoint>& points) {
  if (points.size() < 5 || points.front().q[0] > 1) return false;
  const auto step = [&](std::size_t i) { return points[i].q[0] - points[i - 1].q[0]; };
  return std::abs(step(points.size() - 1) - step(1)) < 0.05 * step(1);
}

/// An abscissa without a name is the angle if there is a wavelength, and otherwise Q if it is small enough.
Role abscissa_role(Readings& readings, const MeasurementOptions& options) {
  const std::size_t column = readings.columns.q.front();
  const Role role = readings.sheet.headings[column].role;
  if (role >= Role::wave_number) return role;
  if (const std::string& name = readings.sheet.headings[column].name;
      !name.empty() && name != "x" && role != Role::rotation) {
    throw readings.sheet.error(fmt::format("{} is none of Q, 2theta and d", readings.sheet.describe(column)));
  }
  if (options.wavelength || role == Role::rotation) return Role::angle;
  if (std::ranges::all_of(readings.table.points, [](const DataPoint& p) { return p.q[0] <= largest_wave_number; })) {
    (has_steps_of_q(readings.table.points) ? readings.notes : readings.warnings)
        .push_back(fmt::format(
            "assumed that {0} is Q in 1/angstrom; say so with --columns '{1}: Q', or give '{1}: d' or --wavelength",
            readings.sheet.describe(column), column + 1));
    return Role::wave_number;
  }
  throw readings.sheet.error(fmt::format(
      "{} runs past {}, which is too far for Q in 1/angstrom; give --wavelength if it is the angle 2 theta, or else "
      "head it 'Q (1/A)' or 'Q (1/nm)'",
      readings.sheet.describe(column), largest_wave_number));
}

/// An index is the wave vector times a lattice vector, over 2 pi, so indices combine as those vectors do.
void convert_indices(Readings& readings, const MeasurementOptions& options) {
  readings.notes.push_back(fmt::format("h, k and l from {} on", readings.sheet.describe(readings.columns.q.front())));
  const std::string& titles = readings.sheet.titles;
  if (readings.columns.q.size() == 2 && (contains(titles, "l =") || contains(titles, "l="))) {
    readings.warnings.emplace_back(
        "there is no column l, so l is taken to be 0, whatever the title says; add that column");
  }
  if (!options.model_vectors) return;
  readings.options_used.insert("model-vectors");
  for (DataPoint& point : readings.table.points) {
    const std::array<double, 3> given = point.q;
    std::ranges::transform(*options.model_vectors, point.q.begin(), [&](const std::array<double, 3>& vector) {
      return std::inner_product(vector.begin(), vector.end(), given.begin(), 0.0);
    });
    if (std::isfinite(point.q[0] + point.q[1] + point.q[2])) continue;
    throw readings.sheet.error(point.line, "the wave vector is too large; correct it");
  }
}

}  // namespace

Indices wave_vector_columns(const Sheet& sheet, bool expected) {
  Indices indices;
  for (const std::size_t index : {0, 1, 2}) {
    const Indices found = columns_where(sheet, [&](const Heading& h) { return miller_index(h) == index; });
    if (found.size() != 1) break;
    indices.push_back(found.front());
  }
  const auto is_intensity = [](const Heading& h) { return h.quantity == Quantity::intensity; };
  // Without l, and without an intensity, H and K are a field and a temperature.
  if (indices.size() == 3 || (indices.size() == 2 && (expected || !columns_where(sheet, is_intensity).empty())))
    return indices;
  for (const Role role : {Role::wave_number, Role::angle, Role::spacing}) {
    if (const Indices found = columns_with(sheet, role); !found.empty()) return {found.front()};
  }
  if (!columns_where(sheet, [](const Heading& h) { return is_one_of(h.name, {"qx", "q_x"}); }).empty()) {
    throw sheet.error(
        "its wave vectors are Cartesian; give them in reciprocal lattice units, in columns named h, k and l");
  }
  if (!expected && !columns_where(sheet, is_intensity).empty() && columns_with(sheet, Role::temperature).empty()) {
    throw sheet.error("it has an intensity, but no column Q, 2theta, d or h, k and l; name the columns so");
  }
  if (!expected) return {};
  const Indices all = all_columns(sheet);
  if ((all.size() <= 3 || are_pattern_names(sheet.headings)) && !all.empty()) return {all.front()};
  if (all.size() == 5 && !has_names(sheet)) return {all[0], all[1], all[2]};
  throw sheet.error(
      "cannot tell its columns; put their names on a line above them, as in 'Q I error' or 'h k l I error'");
}

std::vector<Columns> pattern_columns(const Sheet& sheet, const Indices& q, const NamedColumns& named,
                                     const MeasurementOptions& options) {
  const auto is_error = [](const Heading& h) { return h.role == Role::error || h.name == "e" || h.text.empty(); };
  Indices candidates =
      columns_where(sheet, [](const Heading& h) { return h.role == Role::other || h.role == Role::data; });
  std::erase_if(candidates, [&](std::size_t c) { return std::ranges::count(q, c) > 0 || c == named.temperature; });
  const auto is_unnamed = [&](std::size_t c) { return sheet.headings[c].text.empty(); };
  if (!candidates.empty() && std::ranges::all_of(candidates, is_unnamed)) candidates.resize(1);
  prefer(candidates, sheet, [](const Heading& h) { return h.origin != Origin::computed; });
  prefer(candidates, sheet, [](const Heading& h) {
    return h.quantity == Quantity::intensity || h.name == "y" || h.conditions.any_named();
  });
  prefer(candidates, sheet, [&](const Heading& h) { return !is_error(h); });
  std::vector<Columns> all;
  for (const std::size_t data : named.data ? Indices{*named.data} : all_or_one(sheet, candidates, options)) {
    Columns& columns = all.emplace_back(Columns{.data = data, .q = q});
    columns.kind = q.size() > 1 ? CurveKind::crystal_scattering : CurveKind::powder_scattering;
    if (q.size() == 1 && sheet.headings[q.front()].role >= Role::wave_number) {
      Indices own = columns_with(sheet, sheet.headings[q.front()].role);
      prefer_own(own, sheet, data);
      columns.q = {own.front()};
    }
    Indices temperatures = columns_with(sheet, Role::temperature);
    std::erase_if(temperatures, [&](std::size_t c) { return std::ranges::count(q, c) > 0; });
    columns.temperature = named.temperature;
    if (!named.temperature && !temperatures.empty()) {
      columns.temperature = the_only(sheet, temperatures, "the temperature", "--temperature-column");
    }
    columns.field = named.field ? named.field : field_column(sheet, data, q);
    const bool error_follows = data + 1 < sheet.headings.size() && is_error(sheet.headings[data + 1]);
    const Indices errors = columns_with(sheet, Role::error);
    if (errors.size() == 1 && candidates.size() == 1 && !follows_abscissa(sheet, errors.front()))
      columns.error = errors.front();
    if (error_follows) columns.error = data + 1;
    if (named.error) columns.error = named.error;
  }
  return all;
}

void convert_to_wave_numbers(Readings& readings, const MeasurementOptions& options) {
  const Sheet& sheet = readings.sheet;
  const std::string column = sheet.describe(readings.columns.q.front());
  if (readings.columns.q.size() > 1) return convert_indices(readings, options);
  const Role role = abscissa_role(readings, options);
  const std::string& unit = sheet.headings[readings.columns.q.front()].unit;
  const std::optional<double> size =
      unit.empty() ? 1.0 : size_of_unit(unit, role == Role::spacing ? dimensions::length : dimensions::wave_number);
  if (role == Role::wave_number ? !size : role == Role::angle && !unit.empty() && !unit.starts_with("deg")) {
    throw sheet.error(fmt::format("the unit {} of {} is unknown; give Q in 1/A or 1/nm, or 2theta in degrees",
                                  in_quotes(unit), column));
  }
  if (role == Role::angle && !options.wavelength) {
    throw sheet.error(fmt::format("{} is an angle; give --wavelength, in angstrom", column));
  }
  if (role == Role::angle) readings.options_used.insert("wavelength");
  const double wavelength = options.wavelength.value_or(1);
  readings.notes.push_back(
      role == Role::angle
          ? fmt::format("Q from 2 theta in {}, for a wavelength of {:g} angstrom", column, wavelength)
          : fmt::format(
                "Q{} from {}{}", role == Role::spacing ? " = 2 pi / d" : "", column,
                unit.empty() ? (role == Role::spacing ? ", assumed in angstrom" : ", assumed in 1/angstrom") : ""));
  constexpr double pi = std::numbers::pi;
  for (DataPoint& point : readings.table.points) {
    const double x = point.q[0];
    point.q[0] = role == Role::angle     ? 4 * pi * std::abs(std::sin(x * pi / 360)) / wavelength
                 : role == Role::spacing ? 2 * pi / (x * size.value_or(1))
                                         : x * size.value_or(1);
    if (point.q[0] >= 0 && std::isfinite(point.q[0])) continue;
    throw sheet.error(point.line,
                      fmt::format("{:g} in {} gives no wave number; put # in front of the line", x, column));
  }
}

}  // namespace lcse::measurements
