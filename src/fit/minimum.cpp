// The errors add four parts: the noise of the data, the backgrounds that cannot be ruled out, the series, and any
// drift.
#include "fit/minimum.hpp"

#include <cmath>

#include "fit/alternatives.hpp"
#include "fit/series_error.hpp"
#include "fit/uncertainty.hpp"

namespace lcse {
namespace {

void add_matrix(Vectors& sum, const Vectors& other) {
  for (std::size_t i = 0; i < sum.size(); ++i) add_scaled(sum[i], 1, other[i]);
}

Vector errors_in(const Vectors& covariance) {
  Vector errors(covariance.size());
  for (std::size_t i = 0; i < errors.size(); ++i) errors[i] = std::sqrt(std::max(covariance[i][i], 0.0));
  return errors;
}

bool is_loose(const Objective& objective, const Solution& solution, std::size_t parameter, double error) {
  const Unknown& unknown = objective.problem->parameters[parameter];
  if (unknown.role == Role::g_factor) return error > 0.2;
  const double negligible = 0.03 * objective.natural_step(solution.parameters, static_cast<int>(parameter));
  return unknown.is_of_model() && error > std::max(std::abs(solution.parameters[parameter]) / 3, negligible);
}

Vectors correlations_among(const std::vector<std::size_t>& places, const Vectors& covariance) {
  const Vector errors = errors_in(covariance);
  Vectors correlations;
  for (const std::size_t i : places) {
    Vector& row = correlations.emplace_back();
    for (const std::size_t j : places) {
      const double product = errors[i] * errors[j];
      row.push_back(i == j ? 1 : product > 0 ? std::clamp(covariance[i][j] / product, -1.0, 1.0) : 0);
    }
  }
  return correlations;
}

std::vector<CurveQuality> quality_of(const Objective& objective, const Solution& solution) {
  std::vector<CurveQuality> all(objective.problem->curves.size());
  const std::vector<Prediction> predictions = objective.predict(solution.parameters);
  for (std::size_t p = 0; p < objective.parts.size(); ++p) {
    const Part& part = objective.parts[p];
    CurveQuality& quality = all[part.curve];
    quality.sum_of_squares = sum_of_squares(objective.rows_of(p, solution.residuals)) * part.noise * part.noise;
    quality.rms = std::sqrt(quality.sum_of_squares / signal_of(part.samples));
    for (const Estimate& estimate : predictions[p].estimates) {
      if (estimate.spread > 0) quality.spread = std::max(quality.spread, estimate.spread / std::abs(estimate.value));
      if (against_temperature(objective.problem->curves[part.curve].kind)) break;
    }
  }
  return all;
}

}  // namespace

std::vector<std::size_t> free_places(const Objective& objective) {
  std::vector<std::size_t> places(objective.constraints.free().begin(), objective.constraints.free().end());
  for (const std::size_t i : objective.open_amplitudes()) places.push_back(objective.problem->parameters.size() + i);
  return places;
}

Minimum minimum_with_errors(const Objective& objective, const Solution& solution, double variance) {
  Minimum minimum{solution};
  Vectors covariance = covariance_from_data(objective, solution, variance);
  const Drift with_cold_end = drift_with_cold_end(objective, solution, covariance, variance);
  const Doubts doubts = doubts_from_alternatives(objective, solution, covariance, variance);
  minimum.gain_with_other_terms = doubts.best_gain;
  add_matrix(covariance, doubts.of_chi);
  add_matrix(covariance, doubts.of_others);
  add_outer(covariance, 1, with_cold_end.shift, with_cold_end.shift);
  Vectors from_series = covariance_from_series(objective, solution);
  add_matrix(covariance, from_series);
  const Drift with_order = drift_with_order(objective, solution, errors_in(covariance));
  add_outer(covariance, 1, with_order.shift, with_order.shift);
  add_outer(from_series, 1, with_order.shift, with_order.shift);
  if (with_cold_end.worst) minimum.cold_end_drift = with_cold_end;
  if (with_order.worst) minimum.order_drift = with_order;

  const Vector values = reported_values(*objective.problem, solution);
  const Vector errors = errors_in(covariance);
  const Vector series_errors = errors_in(from_series);
  const Vector background_errors = errors_in(doubts.of_chi);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const bool loose = i < solution.parameters.size() && is_loose(objective, solution, i, errors[i]);
    minimum.values.push_back({values[i], errors[i], series_errors[i], background_errors[i], loose});
  }
  minimum.correlations = correlations_among(free_places(objective), covariance);
  minimum.quality = quality_of(objective, solution);
  return minimum;
}

}  // namespace lcse
