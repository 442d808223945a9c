// Scans the grid row by row, and finds its valleys.
#include "fit/landscape.hpp"

#include <cmath>

#include "fit/minimise.hpp"
#include "support/threads.hpp"

namespace lcse {
namespace {

/// The free couplings at their best, descending from whichever start is lowest here.
Couplings refit(Objective objective, const std::vector<Couplings>& starts) {
  objective.screening = Screening::off;
  Solution lowest{objective.constraints.nearest(starts.front()), {}, {}};
  if (objective.constraints.free().empty()) return lowest.couplings;
  const Samples coarse = condensed(objective.samples, std::max<std::size_t>(24, 2 * objective.parameters()));
  objective.samples = coarse;
  for (const Couplings& start : starts) {
    Solution here = objective.at(objective.constraints.nearest(start));
    if (here.misfit < lowest.misfit) lowest = std::move(here);
  }
  return minimise(objective, lowest.couplings, 6).couplings;
}

LandscapePoint survey(Objective objective, Layers layers, const std::vector<Couplings>& starts) {
  const Couplings couplings = refit(objective, starts);
  const Resummation resummation = objective.model->at(couplings);
  const std::size_t count = layers == Layers::all ? resummation.approximants().size() : 0;
  LandscapePoint point{couplings, infinity, 0, Vector(count, infinity), std::nullopt, 0};
  if (!objective.constraints.allow(couplings)) return point;
  const Solution median = objective.at(couplings, resummation);
  point.median_misfit = median.misfit;
  point.median_g = std::sqrt(median.amplitudes[g_squared]);
  const double x = resummation.series().energy / objective.samples.front().temperature;
  for (std::size_t i = 0; i < count; ++i) {
    if (!resummation.approximants()[i].sound_at(x)) continue;
    objective.single = i;
    const Solution single = objective.at(couplings, resummation);
    point.misfits[i] = single.misfit;
    if (single.misfit >= point.best_misfit()) continue;
    point.best = i;
    point.best_g = std::sqrt(single.amplitudes[g_squared]);
  }
  return point;
}

/// The best approximant changes from point to point, so a valley must be the lowest point for some way around.
std::vector<std::size_t> valleys_of(const Landscape& landscape) {
  const auto columns = std::ssize(landscape.axes[0].values);
  const auto rows = std::ssize(landscape.axes[1].values);
  const auto misfit = [&](std::size_t point) { return landscape.points[point].best_misfit(); };
  const auto is_valley = [&](std::ptrdiff_t point) {
    const std::ptrdiff_t across = 1 + columns / 10;
    const std::ptrdiff_t up = 1 + rows / 10;
    for (auto row = std::max(point / columns - up, 0L); row <= std::min(point / columns + up, rows - 1); ++row) {
      const std::ptrdiff_t last = std::min(point % columns + across, columns - 1);
      for (auto column = std::max(point % columns - across, 0L); column <= last; ++column) {
        const std::ptrdiff_t other = row * columns + column;
        if (std::pair(misfit(other), other) < std::pair(misfit(point), point)) return false;
      }
    }
    return misfit(point) < infinity;
  };
  std::vector<std::size_t> points(landscape.points.size());
  std::iota(points.begin(), points.end(), 0);
  std::ranges::stable_sort(points, {}, misfit);
  points.resize(1 + points.size() / 10);
  std::vector<std::size_t> valleys;
  for (const std::size_t point : points) {
    if (valleys.size() < 5 && is_valley(static_cast<std::ptrdiff_t>(point))) valleys.push_back(point);
  }
  return valleys;
}

GridAxis axis_around(const Parameter& parameter, const std::vector<Solution>& minima, double margin, int steps) {
  Range range{infinity, -infinity};
  for (const Solution& minimum : minima) {
    range.lowest = std::min(range.lowest, parameter.value_in(minimum) - margin);
    range.highest = std::max(range.highest, parameter.value_in(minimum) + margin);
  }
  GridAxis axis{parameter, {}};
  for (int i = 0; i <= steps; ++i) axis.values.push_back(std::lerp(range.lowest, range.highest, 1.0 * i / steps));
  return axis;
}

}  // namespace

double Parameter::value_in(const Solution& solution) const {
  if (!amplitude) return dot(factors, solution.couplings);
  return amplitude == g_squared ? std::sqrt(solution.amplitudes[g_squared]) : solution.amplitudes[*amplitude];
}

bool Parameter::hold(double value, Constraints& constraints, AmplitudeRanges& ranges) const {
  if (!amplitude) return constraints.fix(factors, value);
  if (amplitude == g_squared) value *= value;
  ranges[*amplitude] = {value, value};
  return true;
}

double Landscape::coordinate(std::size_t point, int axis) const {
  const std::size_t columns = axes[0].values.size();
  return axes[axis].values[axis == 0 ? point % columns : point / columns];
}

Landscape map_landscape(const Objective& objective, const std::array<GridAxis, 2>& axes, Layers layers,
                        const std::vector<Solution>& minima, int threads) {
  const std::size_t columns = axes[0].values.size();
  Landscape landscape{axes, {}, std::vector<LandscapePoint>(columns * axes[1].values.size()), {}};
  for_each_index(axes[1].values.size(), threads, [&](std::size_t row) {
    std::vector<Couplings> starts;
    starts.reserve(minima.size() + 1);
    for (const Solution& minimum : minima) starts.push_back(minimum.couplings);
    starts.push_back(starts.front());
    for (std::size_t point = row * columns; point < (row + 1) * columns; ++point) {
      Objective held = objective;
      for (const int axis : {0, 1}) {
        axes[axis].parameter.hold(landscape.coordinate(point, axis), held.constraints, held.ranges);
      }
      landscape.points[point] = survey(std::move(held), layers, starts);
      starts.back() = landscape.points[point].couplings;
    }
  });
  if (layers == Layers::median) return landscape;
  const Resummation any = objective.model->at(minima.front().couplings, Screening::off);
  for (const Approximant& approximant : any.approximants()) landscape.approximants.push_back(approximant.degrees);
  landscape.valleys = valleys_of(landscape);
  return landscape;
}

std::optional<std::array<GridAxis, 2>> axes_around(const Objective& objective, const std::vector<Solution>& minima,
                                                   const std::vector<std::string>& names,
                                                   const Parameter& curie_weiss) {
  const std::vector<int>& free = objective.constraints.free();
  if (free.empty()) return std::nullopt;
  const int steps = free.size() <= 2 ? 100 : 50;
  const Parameter first{names[free[0]], only_coupling(free[0], names.size()), std::nullopt};
  const double unit = objective.natural_step(minima.front().couplings, free[0]);
  Constraints rest = objective.constraints;
  rest.fix(first.factors, 0);
  const Vector slopes = rest.slopes(curie_weiss.factors);
  if (dot(slopes, slopes) > 0) {
    const double margin = 0.15 * unit * std::sqrt(dot(curie_weiss.factors, curie_weiss.factors));
    return {{axis_around(first, minima, 0.4 * unit, steps), axis_around(curie_weiss, minima, margin, steps)}};
  }
  const Parameter g{"g", {}, g_squared};
  return {{axis_around(first, minima, 0.15 * unit, steps),
           axis_around(g, minima, 0.05 * g.value_in(minima.front()), steps)}};
}

}  // namespace lcse
