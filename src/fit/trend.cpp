// The test: would a term that starts at some temperature and grows as log T below it lower chi-squared significantly,
// with all else refitted to first order?
#include "fit/trend.hpp"

#include <cmath>

#include "fit/minimise.hpp"
#include "fit/noise.hpp"

namespace lcse {
namespace {

/// Gains in chi-squared. The largest over all starting temperatures is about 4 by chance.
constexpr double clear_trend = 16;
constexpr double no_trend = 7;

Vectors all_columns(const Objective& objective, const Solution& solution) {
  Vectors columns = derivatives_at(objective, solution).of_residuals;
  const std::vector<Prediction> predictions = objective.predict(solution.parameters);
  for (const std::size_t i : objective.open_amplitudes()) {
    const Range& range = objective.ranges[i];
    if (solution.amplitudes[i] == range.lowest || solution.amplitudes[i] == range.highest) continue;
    columns.push_back(objective.column(i, solution.parameters, predictions));
  }
  return columns;
}

/// The largest gain in chi-squared from such a term; 0 if the series itself or a negligible fault could explain it.
double trend_in(const Objective& alone, const Solution& solution) {
  const Part& part = alone.parts.front();
  const Samples& samples = part.samples;
  const Vectors columns = all_columns(alone, solution);
  double gain = 0;
  for (std::size_t start = 2; start < samples.size() * 2 / 3; start += 1 + start / 4) {
    Vector term(solution.residuals.size(), 0.0);
    for (std::size_t i = 0; i < start; ++i) {
      term[i] = samples[i].weight * samples[i].value * std::log(samples[start].temperature / samples[i].temperature);
    }
    const Vector factors = least_squares(columns, term);
    for (std::size_t i = 0; i < columns.size(); ++i) add_scaled(term, -factors[i], columns[i]);
    if (dot(term, term) > 0) gain = std::max(gain, std::pow(dot(term, solution.residuals), 2) / dot(term, term));
  }
  if (gain < std::max(solution.doubt, std::pow(negligible_residual, 2) * alone.signal())) return 0;
  const double spare = std::max(static_cast<double>(samples.size()) - static_cast<double>(columns.size() + 1), 1.0);
  return gain / std::max((alone.data_misfit(solution) - gain) / spare, 1e-300) / (1 + 8 / spare);
}

double mean_square(const Objective& alone, const Solution& solution) {
  return alone.data_misfit(solution) / static_cast<double>(alone.samples());
}

/// The fit bends to one or two spoilt points at the cold end, so they show no trend. Leaving them out shows them.
double past_stray_points(Objective alone, Solution solution) {
  for (Samples& samples = alone.parts.front().samples;;) {
    const double coldest = samples.front().temperature;
    if (samples.size() < alone.unknowns() + 9) return coldest;
    const double before = mean_square(alone, solution);
    samples.erase(samples.begin());
    solution = minimise(alone, solution.parameters, 12);
    if (before < 4 || !(mean_square(alone, solution) < before / 4)) return coldest;
  }
}

}  // namespace

std::optional<double> end_of_trend(const Objective& alone, const Couplings& parameters) {
  const Samples& all = alone.parts.front().samples;
  if (all.size() < alone.unknowns() + 10) return std::nullopt;
  Solution solution = minimise(alone, parameters, 12);
  if (solution.misfit == infinity || trend_in(alone, solution) < clear_trend) return std::nullopt;
  const double before = mean_square(alone, solution);
  const double halfway = std::sqrt(all.front().temperature * all.back().temperature);
  for (Objective shorter = alone;;) {
    Samples& samples = shorter.parts.front().samples;
    const SampleView rest = between(all, 1.1 * samples.front().temperature, infinity);
    if (rest.size() < alone.unknowns() + 8 || rest.front().temperature > halfway) return std::nullopt;
    samples.assign(rest.begin(), rest.end());
    solution = minimise(shorter, solution.parameters, 12);
    if (trend_in(shorter, solution) >= no_trend) continue;
    // A curve that wanders about the model everywhere is not mended by leaving out its cold end.
    const bool mended =
        repeats_in(shorter.rows_of(0, solution.residuals)) < 2.5 && mean_square(shorter, solution) < before;
    if (mended || mean_square(shorter, solution) < before / 9) return past_stray_points(shorter, solution);
  }
}

}  // namespace lcse
