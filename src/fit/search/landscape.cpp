// Scans the grid row by row, and finds its valleys.
#include "fit/search/landscape.hpp"

#include <cmath>

#include "fit/search/minimise.hpp"
#include "support/threads.hpp"

namespace lcse {
namespace {

/// The place among the reported values of one of `named_parameters`.
std::size_t place_named(const Problem& problem, const std::string& name) {
  const std::vector<Unknown> unknowns = problem.unknowns();
  const auto found = std::ranges::find_if(unknowns, [&](const Unknown& one) {
    return !one.is_of_model() && (one.name == name || one.name.starts_with(name + " ("));
  });
  if (found == unknowns.end()) throw FitError("the grid runs over " + name + ", on which none of these curves depends");
  return found - unknowns.begin();
}

/// The same fit by plain weighted least squares, as papers map it: no smooth errors, and no errors of the model. With
/// all layers it has the measured points themselves, unless they are many.
Objective with_plain_weights(Objective objective, Layers layers) {
  std::erase_if(objective.parts, [](const Part& part) { return part.samples.empty(); });
  for (Part& part : objective.parts) {
    const Samples points = part.measured_points(*objective.problem);
    const bool is_quick = !objective.theory(part).method().sums_each_point() && points.size() <= 400;
    if (layers == Layers::all && is_quick) part.samples = points;
    Vector errors;
    for (const Sample& sample : part.samples)
      errors.push_back(objective.problem->models[part.curve].noise / sample.weight);
    part.whitening = std::make_shared<const Whitening>(errors);
    part.offsets.assign(errors.size(), 0.0);
    if (layers == Layers::all) part.screening = Screening::on;
  }
  return objective;
}

void hold(Objective& objective, const Parameter& parameter, double value) {
  const Problem& problem = *objective.problem;
  if (!parameter.factors.empty()) {
    objective.constraints.fix(parameter.factors, value);
  } else if (const std::size_t place = place_named(problem, parameter.name); place < problem.parameters.size()) {
    objective.constraints.fix(only_coupling(place, place + 1), value);
  } else {
    if (parameter.name == "g") value *= value;
    objective.priors[place - problem.parameters.size()].range = {value, value};
  }
}

double g_in(const Problem& problem, const Solution& solution) {
  const std::optional<std::size_t> place = problem.place_of(Role::g);
  return place ? problem.reported_values(solution.parameters, solution.amplitudes)[*place] : infinity;
}

/// The free parameters at their best, descending from whichever start is lowest here.
Couplings refit(const Objective& held, const std::vector<Couplings>& starts) {
  Solution lowest{held.constraints.nearest(starts.front())};
  if (held.constraints.free().empty()) return lowest.parameters;
  for (const Couplings& start : starts) {
    Solution here = held.at(held.constraints.nearest(start));
    if (here.chi_squared < lowest.chi_squared) lowest = std::move(here);
  }
  return minimise(held, lowest.parameters, 8, 0.01 * lowest.chi_squared / static_cast<double>(held.samples()))
      .parameters;
}

/// The predictions for the first part, with the single approximants.
std::vector<Predicted> first_part_at(const Objective& objective, const Couplings& parameters) {
  const Part& part = objective.parts.front();
  std::vector<Predicted> points(part.samples.size());
  std::ranges::transform(part.samples, points.begin(),
                         objective.theory(part).at(objective.problem->magnet(parameters), Screening::on, true));
  return points;
}

/// In the weights of the first curve.
double misfit_of(const Objective& objective, const Solution& solution) {
  if (solution.chi_squared == infinity) return infinity;
  return sum_of_squares(std::span(solution.residuals).first(objective.samples())) *
         std::pow(objective.problem->models[objective.parts.front().curve].noise, 2);
}

LandscapePoint survey(const Objective& held, std::size_t approximants, const Couplings& parameters) {
  LandscapePoint point{parameters, infinity, 0, Vector(approximants, infinity), std::nullopt, 0};
  if (!held.constraints.allow(parameters)) return point;
  const std::vector<Predicted> first = approximants > 0 ? first_part_at(held, parameters) : std::vector<Predicted>{};
  Vectors predictions =
      first.empty() || held.parts.size() > 1 ? held.predict(parameters) : Vectors{Vector(first.size())};
  for (std::size_t k = 0; k < first.size(); ++k) predictions[0][k] = first[k].estimate.value;
  const Solution median = held.at(parameters, predictions);
  point.median_misfit = misfit_of(held, median);
  point.median_g = g_in(*held.problem, median);
  for (std::size_t i = 0; i < approximants; ++i) {
    const auto is_sound = [&](const Predicted& one) {
      return i < one.approximants.size() && one.approximants[i].sound();
    };
    if (!std::ranges::all_of(first, is_sound)) continue;
    for (std::size_t k = 0; k < first.size(); ++k) predictions[0][k] = first[k].approximants[i].value;
    const Solution single = held.at(parameters, predictions);
    point.misfits[i] = misfit_of(held, single);
    if (point.misfits[i] >= point.best_misfit()) continue;
    point.best = i;
    point.best_g = g_in(*held.problem, single);
  }
  return point;
}

/// Where parameters are refitted, a descent may stall. Each point tries again from its neighbours in the other rows.
void retry_stalled(Landscape& landscape, const std::function<Objective(std::size_t)>& held_at, int threads) {
  const std::size_t columns = landscape.axes[0].values.size();
  const std::size_t rows = landscape.axes[1].values.size();
  for_each_index(columns, threads, [&](std::size_t column) {
    for (std::size_t step = 1; step + 1 < 2 * rows; ++step) {
      const bool upwards = step < rows;
      const std::size_t place = (upwards ? step : 2 * rows - 2 - step) * columns + column;
      LandscapePoint& point = landscape.points[place];
      const LandscapePoint& neighbour = landscape.points[upwards ? place - columns : place + columns];
      if (point.median_misfit < 1.2 * neighbour.median_misfit) continue;
      const Objective held = held_at(place);
      LandscapePoint again = survey(held, landscape.approximants.size(), refit(held, {neighbour.parameters}));
      if (again.median_misfit < point.median_misfit) point = std::move(again);
    }
  });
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

GridAxis axis_around(const Parameter& parameter, const Problem& problem, const std::vector<Solution>& minima,
                     double margin, int steps) {
  Range range{infinity, -infinity};
  for (const Solution& minimum : minima) {
    range.lowest = std::min(range.lowest, value_of(parameter, problem, minimum) - margin);
    range.highest = std::max(range.highest, value_of(parameter, problem, minimum) + margin);
  }
  GridAxis axis{parameter, {}};
  for (int i = 0; i <= steps; ++i) axis.values.push_back(std::lerp(range.lowest, range.highest, 1.0 * i / steps));
  return axis;
}

/// As many steps along each axis as a few seconds allow.
int affordable_steps(const Objective& objective) {
  const auto refitted = static_cast<double>(std::max<std::size_t>(objective.constraints.free().size(), 2) - 2);
  const double evaluations = 2 + (refitted > 0 ? 5 * (refitted + 3) : 0);
  return static_cast<int>(std::clamp(std::sqrt(4e8 / (evaluations * objective.cost())), 12.0, 100.0));
}

}  // namespace

double value_of(const Parameter& parameter, const Problem& problem, const Solution& solution) {
  if (!parameter.factors.empty()) return dot(parameter.factors, solution.parameters);
  return problem.reported_values(solution.parameters, solution.amplitudes)[place_named(problem, parameter.name)];
}

double Landscape::coordinate(std::size_t point, int axis) const {
  const std::size_t columns = axes[0].values.size();
  return axes[axis].values[axis == 0 ? point % columns : point / columns];
}

Landscape map_landscape(const Objective& fitted, const std::array<GridAxis, 2>& axes, Layers layers,
                        const std::vector<Solution>& minima, int threads) {
  const std::size_t columns = axes[0].values.size();
  const Objective objective = with_plain_weights(fitted, layers);
  const auto noise_of = [&](const Part& part) { return objective.problem->models[part.curve].noise; };
  Landscape landscape{axes, 0, {}, std::vector<LandscapePoint>(columns * axes[1].values.size()), {}};
  for (const Part& part : objective.parts) {
    landscape.signal += signal_of(part.samples) * std::pow(noise_of(objective.parts.front()) / noise_of(part), 2);
  }
  if (layers == Layers::all) {
    const Predicted any = first_part_at(objective, minima.front().parameters).front();
    for (const SingleValue& one : any.approximants) landscape.approximants.push_back(one.degrees);
  }
  const auto held_at = [&](std::size_t point) {
    Objective held = objective;
    for (const int axis : {0, 1}) hold(held, axes[axis].parameter, landscape.coordinate(point, axis));
    return held;
  };
  for_each_index(axes[1].values.size(), threads, [&](std::size_t row) {
    std::vector<Couplings> starts;
    starts.reserve(minima.size() + 1);
    for (const Solution& minimum : minima) starts.push_back(minimum.parameters);
    starts.push_back(starts.front());
    for (std::size_t point = row * columns; point < (row + 1) * columns; ++point) {
      const Objective held = held_at(point);
      landscape.points[point] = survey(held, landscape.approximants.size(), refit(held, starts));
      starts.back() = landscape.points[point].parameters;
    }
  });
  if (!held_at(0).constraints.free().empty()) retry_stalled(landscape, held_at, threads);
  if (layers == Layers::all) landscape.valleys = valleys_of(landscape);
  return landscape;
}

std::optional<std::array<GridAxis, 2>> axes_around(const Objective& objective, const std::vector<Solution>& minima) {
  const Problem& problem = *objective.problem;
  const Couplings& best = minima.front().parameters;
  std::vector<int> free = objective.constraints.free();
  std::erase_if(free, [&](int i) { return !problem.parameters[i].is_of_model(); });
  if (free.empty()) return std::nullopt;
  const auto couplings =
      std::ranges::count_if(free, [&](int i) { return problem.parameters[i].role == Role::coupling; });
  const int steps = affordable_steps(objective);
  const auto axis_of = [&](int i, double margin) {
    const Parameter parameter{problem.parameters[i].name, only_coupling(i, best.size())};
    return axis_around(parameter, problem, minima, margin * objective.step_of(best, i), steps);
  };
  if (couplings > 2) {
    std::stable_sort(free.begin(), free.begin() + couplings,
                     [&](int a, int b) { return std::abs(best[a]) > std::abs(best[b]); });
    return {{axis_of(free[0], 0.25), axis_of(free[1], 0.25)}};
  }
  const Vector& factors = problem.curie_weiss_factors;
  Constraints rest = objective.constraints;
  rest.fix(only_coupling(free[0], best.size()), 0);
  if (const Vector slopes = rest.slopes(factors); dot(slopes, slopes) > 0) {
    const double margin = 0.15 * objective.step_of(best, free[0]) * std::sqrt(dot(factors, factors));
    return {{axis_of(free[0], 0.4), axis_around({"T_CW", factors}, problem, minima, margin, steps)}};
  }
  if (free.size() > 1) return {{axis_of(free[0], 0.25), axis_of(free[1], 0.25)}};
  if (!problem.place_of(Role::g)) return std::nullopt;
  return {{axis_of(free[0], 0.15), axis_around({"g"}, problem, minima, 0.05 * g_in(problem, minima.front()), steps)}};
}

}  // namespace lcse
