#include "formats/measurements/sweeps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "formats/measurements/runs.hpp"

namespace lcse::measurements {
namespace {

using Stretch = std::span<DataPoint>;
using Coordinate = double DataPoint::*;
using Sameness = bool (*)(double, double);

/// Whether two temperatures differ by more than a thermostat's overshoot.
bool differ(double a, double b) { return std::abs(a - b) > std::max(0.05, 0.03 * std::max(a, b)); }

constexpr double remanent_field = 20;  // Oe

/// Sorts the points by the setting of one coordinate, and by line within a setting.
std::vector<Stretch> split_by(Stretch points, Coordinate coordinate, Sameness same) {
  if (!std::ranges::is_sorted(points, {}, coordinate)) std::ranges::sort(points, {}, coordinate);
  std::vector<Stretch> groups;
  for (auto begin = points.begin(); begin != points.end();) {
    const double setting = (*begin).*coordinate;
    const auto end =
        std::find_if(begin + 1, points.end(), [&](const DataPoint& p) { return !same(setting, p.*coordinate); });
    const Stretch group = groups.emplace_back(begin, end);
    if (!std::ranges::is_sorted(group, {}, &DataPoint::line)) std::ranges::sort(group, {}, &DataPoint::line);
    begin = end;
  }
  return groups;
}

std::size_t count_settings(std::span<const DataPoint> points, Coordinate coordinate, Sameness same) {
  std::vector<DataPoint> copy(points.begin(), points.end());
  return split_by(copy, coordinate, same).size();
}

/// By the direction, and by whatever else the file says to differ.
std::vector<Stretch> split_by_setting(PointTable& table) {
  std::vector<std::size_t> first_alike;
  for (const Block& block : table.blocks) {
    first_alike.push_back(std::ranges::find_if(table.blocks,
                                               [&](const Block& other) {
                                                 return other.conditions.other == block.conditions.other &&
                                                        other.conditions.direction.value ==
                                                            block.conditions.direction.value;
                                               }) -
                          table.blocks.begin());
  }
  const auto setting = [&](const DataPoint& p) { return first_alike[p.block]; };
  std::ranges::stable_sort(table.points, {}, setting);
  std::vector<Stretch> groups;
  for (Stretch rest = table.points; !rest.empty(); rest = rest.subspan(groups.back().size())) {
    groups.emplace_back(rest.begin(), std::ranges::upper_bound(rest, setting(rest.front()), {}, setting));
  }
  return groups;
}

std::vector<Stretch> split_at_turns(Stretch points) {
  std::vector<Stretch> sweeps;
  std::size_t begin = 0;
  std::size_t farthest = 0;  // in the sweep's direction, or its start while it has none
  double direction = 0;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const double step = points[i].temperature - points[farthest].temperature;
    if (step * direction > 0) farthest = i;
    if (!differ(points[i].temperature, points[farthest].temperature)) continue;
    if (direction != 0) {
      // The farthest point opens the next sweep if a comment stands just before it.
      const bool opens = farthest > begin + 1 && points[farthest].block != points[farthest - 1].block &&
                         points[farthest].block == points[i].block;
      sweeps.push_back(points.subspan(begin, farthest + (opens ? 0 : 1) - begin));
      begin += sweeps.back().size();
    }
    direction = direction == 0 ? step : 0;
    farthest = i;
  }
  sweeps.push_back(points.subspan(begin));
  return sweeps;
}

/// Isotherms cross each field at a temperature or two, so a sweep needs a third in between.
bool is_sweep(std::span<const DataPoint> points) {
  const auto [low, high] = std::ranges::minmax(points, {}, &DataPoint::temperature);
  return std::ranges::any_of(points, [low = low.temperature, high = high.temperature](const DataPoint& p) {
    return differ(p.temperature, low) && differ(p.temperature, high);
  });
}

/// The rows of a table may be in any order, and a repeated run adds to its curve. But runs that each cover the
/// temperatures in order, and lie more than 2 % apart, are different curves.
std::vector<Stretch> split_at_blocks(Stretch points, Readings& readings, bool chosen_by_number) {
  std::vector<Stretch> runs = split_at_turns(points);
  // Rows in random order make many short runs. A comment between them is evidence that they are real.
  const bool marked = points.front().block != points.back().block;
  if (runs.size() == 1 || runs.size() > 100 || points.size() < (marked ? 3 : 5) * runs.size()) return {points};
  for (std::size_t i = 1; i < runs.size(); ++i) {
    for (const Stretch other : {runs.front(), runs[i - 1]}) {
      if (lie_apart(runs[i], other, readings.columns.kind)) return runs;
    }
  }
  if (chosen_by_number) return runs;
  readings.notes.push_back(fmt::format("{} runs of the temperature agree, and are taken as one curve", runs.size()));
  return {points};
}

std::vector<Stretch> temperature_sweeps(Stretch points, Readings& readings, const MeasurementOptions& options) {
  const bool heat = readings.columns.kind == CurveKind::specific_heat;
  for (DataPoint& point : points) point.field = heat && std::abs(point.field) < remanent_field ? 0 : point.field;
  const std::vector<Stretch> groups = split_by(points, &DataPoint::field, heat ? same_strong_field : same_field);
  const bool by_number = !options.sweeps.empty() && points.size() == readings.table.points.size() && groups.size() == 1;
  std::vector<Stretch> sweeps;
  for (const Stretch group : groups) {
    std::vector<Stretch> parts{group};  // a calorimeter goes back and forth to fill in points
    if (!readings.sheet.from_instrument) parts = split_at_blocks(group, readings, by_number);
    if (readings.sheet.from_instrument && !heat) parts = split_at_turns(group);
    sweeps.insert(sweeps.end(), parts.begin(), parts.end());
  }
  // A table at one field is one curve, however short.
  if (readings.sheet.from_instrument || sweeps.size() > 1)
    std::erase_if(sweeps, [](Stretch sweep) { return !is_sweep(sweep); });
  return sweeps;
}

std::vector<Stretch> at_each_temperature(Stretch points, CurveKind kind) {
  std::vector<Stretch> sweeps = split_by(points, &DataPoint::temperature, same_temperature);
  if (kind == CurveKind::magnetisation) {
    std::erase_if(sweeps, [](Stretch sweep) { return count_settings(sweep, &DataPoint::field, same_field) < 3; });
    return sweeps;
  }
  for (const Stretch group : std::exchange(sweeps, {})) {
    for (const Stretch pattern : split_by(group, &DataPoint::field, same_strong_field)) sweeps.push_back(pattern);
  }
  return sweeps;
}

InputError no_sweep(const Readings& readings) {
  const auto [cold, warm] = std::ranges::minmax(readings.table.points, {}, &DataPoint::temperature);
  const auto [weak, strong] = std::ranges::minmax(readings.table.points, {}, &DataPoint::field);
  const std::string fields = fmt::format(" and between {:.6g} and {:.6g} Oe", weak.field, strong.field);
  const bool isotherm = readings.columns.kind == CurveKind::magnetisation;
  return readings.sheet.error(fmt::format(
      "it holds no {}: its points lie between {:.4g} and {:.4g} K{}; give a file measured against {}",
      isotherm ? "isotherm" : "temperature sweep", cold.temperature, warm.temperature,
      readings.columns.field ? fields : "", isotherm ? "field at one temperature" : "temperature at one field"));
}

/// A column such as "range", or a comment, has split the rows. If the parts agree, it was no setting after all.
void join_alike(std::vector<Sweep>& sweeps, Readings& readings) {
  if (sweeps.size() > limits::data_columns) return;
  for (std::size_t i = 1; i < sweeps.size(); ++i) {
    const Conditions& setting = sweeps[i].setting;
    const auto alike = std::find_if(sweeps.begin(), sweeps.begin() + i, [&](const Sweep& earlier) {
      const Conditions& other = earlier.setting;
      return other.other != setting.other && other.direction.value == setting.direction.value &&
             other.field.value.has_value() == setting.field.value.has_value() &&
             same_field(other.field.value.value_or(0), setting.field.value.value_or(0)) &&
             same_temperature(other.temperature.value.value_or(0), setting.temperature.value.value_or(0)) &&
             agree(earlier.points, sweeps[i].points, readings.columns.kind);
    });
    if (alike == sweeps.begin() + i) continue;
    readings.notes.push_back(
        fmt::format("the rows from line {} on agree with earlier ones within their scatter, and join them",
                    sweeps[i].points.front().line));
    alike->points.insert(alike->points.end(), sweeps[i].points.begin(), sweeps[i].points.end());
    sweeps.erase(sweeps.begin() + i--);
  }
}

Sweep sweep_of(Stretch points, Readings& readings) {
  const DataPoint& middle = points[points.size() / 2];
  const CurveKind kind = readings.columns.kind;
  Conditions setting = readings.table.blocks[middle.block].conditions;
  setting.temperature = {against_temperature(kind) ? std::nullopt : std::optional(middle.temperature)};
  const bool named = readings.has_field || setting.field.value;
  setting.field = {kind == CurveKind::magnetisation || !named ? std::nullopt : std::optional(middle.field)};
  return {&readings, {points.begin(), points.end()}, setting};
}

}  // namespace

bool same_field(double a, double b) { return std::abs(a - b) <= std::max(0.5, 0.02 * std::abs(a)); }

bool same_strong_field(double a, double b) { return std::abs(a - b) <= remanent_field || same_field(a, b); }

bool same_temperature(double a, double b) { return std::abs(a - b) <= std::max(0.02, 0.015 * a); }

bool are_isotherms(const std::vector<DataPoint>& points) {
  const std::size_t fields = count_settings(points, &DataPoint::field, same_field);
  if (fields < 3) return false;
  const std::size_t temperatures = count_settings(points, &DataPoint::temperature, same_temperature);
  if (temperatures < 3) return true;
  if (fields < 5 || temperatures > 2 * fields) return false;
  // A true sweep of the temperature, in consecutive rows, goes before any loops in the same file. Short ones at
  // many fields are isotherms in another order.
  std::size_t short_sweeps = 0;
  for (auto begin = points.begin(); begin != points.end();) {
    const auto end =
        std::find_if(begin + 1, points.end(), [&](const DataPoint& p) { return !same_field(begin->field, p.field); });
    if (is_sweep({begin, end})) {
      if (count_settings({begin, end}, &DataPoint::temperature, same_temperature) >= std::min<std::size_t>(fields, 12))
        return false;
      ++short_sweeps;
    }
    begin = end;
  }
  return short_sweeps == 0 || short_sweeps >= 5;
}

std::vector<Sweep> find_sweeps(Readings& readings, const MeasurementOptions& options) {
  const CurveKind kind = readings.columns.kind;
  std::vector<Sweep> sweeps;
  std::size_t stray = readings.table.points.size();
  for (const Stretch group : split_by_setting(readings.table)) {
    for (const Stretch points :
         against_temperature(kind) ? temperature_sweeps(group, readings, options) : at_each_temperature(group, kind)) {
      const bool may_repeat =
          !against_temperature(kind) && kind != CurveKind::crystal_scattering && !readings.sheet.from_instrument;
      const std::vector<Stretch> runs = may_repeat ? split_at_jumps(points, kind) : std::vector{points};
      for (const Stretch run : runs) {
        sweeps.push_back(sweep_of(run, readings));
        if (runs.size() > 1) sweeps.back().setting.other = fmt::format("from line {}", run.front().line);
      }

      stray -= points.size();
    }
  }
  if (sweeps.empty()) throw no_sweep(readings);
  std::ranges::sort(sweeps, {}, [](const Sweep& sweep) { return sweep.points.front().line; });
  join_alike(sweeps, readings);
  if (stray > 0) {
    readings.notes.push_back(fmt::format("left out {} points that belong to no {}", stray,
                                         against_temperature(kind) ? "temperature sweep" : "isotherm"));
  }
  if (kind == CurveKind::susceptibility && stray >= 10) {
    readings.notes.back() += "; if they are isotherms, --quantity 'M(H)' reads them";
  }
  readings.table.points = {};
  return sweeps;
}

}  // namespace lcse::measurements
