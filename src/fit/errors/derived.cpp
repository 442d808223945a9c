#include "fit/errors/derived.hpp"

#include <cmath>

namespace lcse {
namespace {

/// The error of a function of the parameters, from its changes over a part of their errors. Where the function has no
/// value, it is taken to change in proportion to the parameter.
template <class Function>
double propagated_error(const Minimum& minimum, const Problem& problem, double value, const Function& function) {
  const Couplings& parameters = minimum.solution.parameters;
  Vector changes(parameters.size(), 0.0);
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const double error = minimum.values[i].error;
    if (!problem.parameters[i].is_of_model() || error == 0) continue;
    const double step = problem.step_of(parameters, static_cast<int>(i), 0);
    const double shift = std::min(error, step / 20);
    Couplings moved = parameters;
    moved[i] += shift;
    const std::optional<double> beside = shift > 0 ? function(moved) : value;
    changes[i] = beside ? (*beside - value) * error / std::max(shift, 1e-300) : value * error / step;
  }
  double variance = 0;
  for (std::size_t i = 0; i < changes.size(); ++i) variance += changes[i] * dot(changes, minimum.correlations[i]);
  return std::sqrt(std::max(variance, 0.0));
}

/// 1 / chi = (T + T_CW) / C, at two temperatures far above the couplings.
double curie_weiss_along(const Theory& theory, const Problem& problem, const Couplings& parameters) {
  const double hot = 1e4 * std::max(problem.scale(parameters), 1.0);
  const Predictor chi = theory.at(problem.magnet(parameters), Screening::off);
  const double ratio = chi({hot}).estimate.value / chi({2 * hot}).estimate.value;
  return hot * (2 - ratio) / (ratio - 1);
}

void add_directed_curie_weiss(Minimum& minimum, const Problem& problem, const Results& results) {
  minimum.directed_curie_weiss.resize(problem.curves.size());
  std::vector<std::size_t> of_chi = problem.used;
  std::erase_if(of_chi, [&](std::size_t i) { return problem.curves[i].kind != CurveKind::susceptibility; });
  for (const std::size_t i : of_chi) {
    const FieldAxes& axes = problem.curves[i].directions;
    if (axes.size() % 3 == 0 || problem.model.is_isotropic()) continue;
    Curve in_zero_field{"", "", 0, CurveKind::susceptibility, {Sample{1}}};
    in_zero_field.directions = axes;
    const Theory theory(in_zero_field, results, {});
    const auto along = [&](const Couplings& values) {
      return std::optional(curie_weiss_along(theory, problem, values));
    };
    const double value = curie_weiss_along(theory, problem, minimum.solution.parameters);
    if (!std::isfinite(value)) continue;
    const double error = propagated_error(minimum, problem, value, along);
    minimum.directed_curie_weiss[i] = {value, error};
    if (std::ranges::all_of(of_chi, [&](std::size_t other) { return problem.curves[other].directions == axes; })) {
      FittedValue& reported = minimum.values.back();
      const double factor = reported.error > 0 ? error / reported.error : 0;
      reported = {value, error, factor * reported.series_error, factor * reported.background_error};
    }
  }
}

}  // namespace

std::optional<Ordering> Orderings::at(const Couplings& parameters) {
  const Couplings couplings = leading(parameters, results_.model.lattice.couplings.size());
  const auto [place, is_new] = known_.try_emplace(couplings);
  if (is_new && can_find_ordering(results_, couplings)) place->second = find_ordering(results_, couplings, threads_);
  return place->second;
}

void add_derived_values(Minimum& minimum, const Problem& problem, const Results& results, Orderings& orderings) {
  add_directed_curie_weiss(minimum, problem, results);
  const Couplings& parameters = minimum.solution.parameters;
  minimum.ordering_known = can_find_ordering(results, leading(parameters, problem.scale.couplings()));
  minimum.ordering = orderings.at(parameters);
  if (!minimum.ordering) return;
  Estimate& temperature = minimum.ordering->temperature;
  const auto temperature_at = [&](const Couplings& values) {
    // With one coupling, it is in proportion to that.
    const bool is_proportional = std::ranges::count_if(problem.parameters, &Unknown::is_of_model) == 1;
    const std::optional<Ordering> ordering = is_proportional ? std::nullopt : orderings.at(values);
    return ordering ? std::optional(ordering->temperature.value) : std::nullopt;
  };
  temperature.spread =
      std::hypot(temperature.spread, propagated_error(minimum, problem, temperature.value, temperature_at));
}

}  // namespace lcse
