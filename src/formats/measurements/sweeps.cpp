#include "formats/measurements/sweeps.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>
#include "support/quoting.hpp"

namespace lcse::measurements {
namespace {

using Sweep = std::span<const DataPoint>;

/// Whether two temperatures differ by more than a thermostat's overshoot.
bool differ(double a, double b) { return std::abs(a - b) > std::max(0.05, 0.03 * std::max(a, b)); }

/// Whether two readings of the field, in Oe, are of the same setting.
bool same_field(double a, double b) { return std::abs(a - b) <= std::max(0.5, 0.02 * std::abs(a)); }

/// Sorts the points by their field setting, and by line within one.
std::vector<Sweep> split_by_field(std::vector<DataPoint>& points) {
  std::ranges::sort(points, {}, &DataPoint::field);
  std::vector<Sweep> groups;
  for (auto begin = points.begin(); begin != points.end();) {
    const auto end =
        std::find_if(begin + 1, points.end(), [&](const DataPoint& p) { return !same_field(begin->field, p.field); });
    std::ranges::sort(begin, end, {}, &DataPoint::line);
    groups.emplace_back(begin, end);
    begin = end;
  }
  return groups;
}

void split_at_turns(Sweep points, std::vector<Sweep>& sweeps) {
  std::size_t begin = 0;
  std::size_t farthest = 0;  // in the sweep's direction, or its start while it has none
  double direction = 0;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const double step = points[i].temperature - points[farthest].temperature;
    if (step * direction > 0) farthest = i;
    if (!differ(points[i].temperature, points[farthest].temperature)) continue;
    if (direction != 0) {
      sweeps.push_back(points.subspan(begin, farthest + 1 - begin));
      begin = farthest + 1;
    }
    direction = direction == 0 ? step : 0;
    farthest = i;
  }
  sweeps.push_back(points.subspan(begin));
}

/// Isotherms cross each field at a temperature or two, so a sweep needs a third in between.
bool is_sweep(Sweep points) {
  const auto [low, high] = std::ranges::minmax(points, {}, &DataPoint::temperature);
  return std::ranges::any_of(points, [low = low.temperature, high = high.temperature](const DataPoint& p) {
    return differ(p.temperature, low) && differ(p.temperature, high);
  });
}

std::string describe(Sweep sweep, const Readings& readings) {
  const auto [low, high] = std::ranges::minmax(sweep, {}, &DataPoint::temperature);
  const DataPoint& middle = sweep[sweep.size() / 2];
  std::string text = fmt::format("{} points from {:.4g} to {:.4g} K", sweep.size(), low.temperature, high.temperature);
  if (readings.columns.field) text += fmt::format(" at {:.5g} Oe", middle.field);
  if (readings.in_time_order) text += low.line < high.line ? ", warming" : ", cooling";
  const auto label = readings.labels.upper_bound(middle.line);
  if (label != readings.labels.begin()) text += ", " + in_quotes(std::prev(label)->second);
  return text;
}

InputError no_sweep(const Readings& readings) {
  const auto [cold, warm] = std::ranges::minmax(readings.points, {}, &DataPoint::temperature);
  const auto [weak, strong] = std::ranges::minmax(readings.points, {}, &DataPoint::field);
  const std::string fields = fmt::format(" and between {:.6g} and {:.6g} Oe", weak.field, strong.field);
  return readings.sheet.error(
      fmt::format("it holds no temperature sweep: its points lie between {:.4g} and {:.4g} K{}; give a file "
                  "measured against temperature at one field",
                  cold.temperature, warm.temperature, readings.columns.field ? fields : ""));
}

std::vector<std::size_t> chosen_sweeps(const std::vector<Sweep>& sweeps, const Readings& readings,
                                       const MeasurementOptions& options) {
  std::vector<std::size_t> chosen;
  for (std::size_t i = 0; i < sweeps.size(); ++i) {
    const bool at_field = options.field && same_field(*options.field, sweeps[i].front().field);
    if (options.sweeps.empty() ? sweeps.size() == 1 || at_field : std::ranges::count(options.sweeps, i + 1) > 0) {
      chosen.push_back(i);
    }
  }
  if (chosen.size() == std::max<std::size_t>(options.sweeps.size(), 1)) return chosen;
  constexpr std::size_t most_listed = 40;
  std::string message = fmt::format("it holds {} temperature sweep{}; choose with --sweep NUMBER:", sweeps.size(),
                                    sweeps.size() == 1 ? "" : "s");
  for (std::size_t i = 0; i < std::min(sweeps.size(), most_listed); ++i) {
    message += fmt::format("\n  {}: {}", i + 1, describe(sweeps[i], readings));
  }
  throw readings.sheet.error(sweeps.size() > most_listed ? message + "\n  ..." : message);
}

}  // namespace

void choose_sweep(Readings& readings, const MeasurementOptions& options) {
  std::vector<Sweep> sweeps = split_by_field(readings.points);
  if (readings.in_time_order) {
    for (const Sweep group : std::exchange(sweeps, {})) split_at_turns(group, sweeps);
  }
  // A table at one field is one curve, however short.
  if (readings.in_time_order || sweeps.size() > 1) std::erase_if(sweeps, [](Sweep sweep) { return !is_sweep(sweep); });
  if (sweeps.empty()) throw no_sweep(readings);
  std::ranges::sort(sweeps, {}, [](Sweep sweep) { return sweep.front().line; });

  std::vector<DataPoint> kept;
  for (const std::size_t i : chosen_sweeps(sweeps, readings, options)) {
    kept.insert(kept.end(), sweeps[i].begin(), sweeps[i].end());
    if (readings.columns.field || sweeps.size() > 1) {
      readings.notes.push_back(fmt::format("sweep {} of {}: {}", i + 1, sweeps.size(), describe(sweeps[i], readings)));
    }
  }
  std::size_t stray = readings.points.size();
  for (const Sweep sweep : sweeps) stray -= sweep.size();
  if (stray > 0) readings.notes.push_back(fmt::format("left out {} points that belong to no temperature sweep", stray));
  readings.points = std::move(kept);
}

}  // namespace lcse::measurements
