// The steps of a fit in order: the range, the backgrounds, the minima, their errors, the landscape and the warnings.
#include "fit/fit.hpp"

#include <utility>

#include "fit/diagnosis.hpp"
#include "fit/separation.hpp"
#include "fit/stages.hpp"
#include "fit/uncertainty.hpp"
#include "support/threads.hpp"

namespace lcse {
namespace {

constexpr std::size_t most_images = 23;

Couplings couplings_of(const Solution& solution, const Results& results) {
  return leading(solution.parameters, results.model.lattice.couplings.size());
}

std::optional<Ordering> ordering_of(const Solution& solution, const Results& results, int threads) {
  const Couplings couplings = couplings_of(solution, results);
  return can_find_ordering(results, couplings) ? find_ordering(results, couplings, threads) : std::nullopt;
}

FittedCurve describe_part(const Curve& curve, const Part& part, const Part& offered, ColdLimit limit) {
  FittedCurve fitted{std::vector(curve.samples.size(), false)};
  Samples points;
  for (const Sample& sample : part.samples) {
    for (std::size_t i = sample.first; i < sample.first + sample.count; ++i) {
      fitted.fitted[i] = true;
      points.push_back(curve.samples[i]);
    }
  }
  fitted.points = points.size();
  fitted.range = {abscissa(points.front(), curve.kind), abscissa(points.back(), curve.kind)};
  if (curve.t_min && against_temperature(curve.kind)) fitted.range.lowest = *curve.t_min;
  fitted.cold_limit = part.samples.size() < offered.samples.size() ? ColdLimit::series : limit;
  fitted.tolerance = part.tolerance;
  fitted.scatter = relative_scatter(points, curve.kind);
  return fitted;
}

/// Whether the first sample that is left out would have been trusted in zero field.
bool is_limited_by_field(const Objective& objective, const Part& part, const Part& offered, const Solution& best) {
  const Theory& theory = objective.theory(part);
  const bool is_chi = objective.problem->curves[part.curve].kind == CurveKind::susceptibility;
  if (!is_chi || theory.knows_field() || part.samples.size() >= offered.samples.size()) return false;
  Samples next{offered.samples[offered.samples.size() - part.samples.size() - 1]};
  if (std::exchange(next[0].field, 0) == 0) return false;
  Prediction prediction;
  theory.predict(best.parameters, next, Screening::on, prediction);
  return prediction.estimates[0].spread < part.tolerance / 2 * prediction.estimates[0].value;
}

void add_curves(Fit& fit, const Stages& stages, const Solution& best) {
  const Objective& objective = stages.objective();
  const Vectors shares = shares_of_parts(objective, best);
  for (std::size_t i = 0; i < fit.problem->curves.size(); ++i) {
    const Curve& curve = fit.problem->curves[i];
    const auto part = std::ranges::find(objective.parts, i, &Part::curve);
    const Part* offered = stages.offer().part_of(i);
    if (part == objective.parts.end()) {
      fit.curves.push_back({std::vector(curve.samples.size(), false)});
      fit.curves.back().cold_limit = offered != nullptr ? ColdLimit::series : ColdLimit::given;
    } else {
      fit.curves.push_back(describe_part(curve, *part, *offered, stages.offer().limits[i]));
      fit.curves.back().saturates = is_limited_by_field(objective, *part, *offered, best);
      fit.curves.back().shares = shares[part - objective.parts.begin()];
    }
    fit.curves.back().kink = stages.offer().kinks[i];
  }
}

void add_minima(Fit& fit, const Stages& stages, const std::vector<Solution>& solutions, const Discord& discord) {
  const Objective& objective = stages.objective();
  fit.minima.resize(solutions.size());
  for_each_index(solutions.size(), fit.settings.threads, [&](std::size_t i) {
    const double variance = std::max(discord.variance, i == 0 ? 1 : residual_variance(objective, solutions[i]));
    fit.minima[i] = minimum_with_errors(objective, solutions[i], variance);
    fit.minima[i].images = stages.interchanges().images(solutions[i].parameters, objective.constraints, most_images);
  });
  // A minimum is ruled out only if no background that is plausible could rescue it.
  const auto score = [](const Minimum& minimum) { return minimum.solution.cost() - minimum.gain_with_other_terms; };
  for (Minimum& minimum : fit.minima) {
    minimum.excess = std::max(score(minimum) - score(fit.minima.front()), 0.0) / discord.variance;
  }
}

void add_landscape(Fit& fit, const Objective& objective, const std::vector<Solution>& minima) {
  const FitSettings& settings = fit.settings;
  if (settings.grid) {
    fit.landscape = map_landscape(objective, *settings.grid, Layers::all, minima, settings.threads);
  } else if (settings.landscape) {
    const auto axes = axes_around(objective, minima);
    if (axes) fit.landscape = map_landscape(objective, *axes, Layers::median, minima, settings.threads);
  }
}

}  // namespace

double Fit::background(const Minimum& minimum, std::size_t curve, const Sample& sample) const {
  double sum = 0;
  for (const CurveTerm& term : problem->models[curve].terms) {
    const double amplitude = minimum.solution.amplitudes[term.amplitude];
    if (amplitude != 0) sum += amplitude * term.shape(sample, minimum.solution.parameters);
  }
  return sum;
}

std::vector<Estimate> Fit::predict(const Minimum& minimum, std::size_t curve, SampleView samples) const {
  const CurveModel& model = problem->models[curve];
  Prediction prediction;
  (model.cold ? model.cold : model.theory)->predict(minimum.solution.parameters, samples, Screening::on, prediction);
  const double factor = model.factor ? minimum.solution.amplitudes[*model.factor] : 1;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    Estimate& estimate = prediction.estimates[i];
    estimate = {factor * estimate.value + background(minimum, curve, samples[i]), factor * estimate.spread};
  }
  return prediction.estimates;
}

FittedValue Fit::value_of(const Minimum& minimum, Role role) const {
  const std::optional<std::size_t> place = problem->place_of(role);
  return place ? minimum.values[*place] : FittedValue{};
}

void check_curves(const std::vector<Curve>& curves, const Results& results, const FitSettings& settings) {
  for (const Curve& curve : curves) {
    const Theory possible(curve, results, {}, {});
    if (settings.ground_state) required_series(results, "free_energy", lowest_entropy_order);
  }
  const auto is_free = [&](const char* name, bool by_default) {
    const auto given = settings.ranges.find(name);
    return given == settings.ranges.end() ? by_default : !given->second.is_point();
  };
  const std::array amplitudes{is_free("g", !results.model.has_g()), is_free("chi0", false), is_free("tail", false)};
  check_samples(curves, settings.constraints.free().size() + std::ranges::count(amplitudes, true));
}

Fit fit_curves(const Results& results, std::vector<Curve> curves, const FitSettings& settings) {
  check_curves(curves, results, settings);
  Fit fit{std::make_shared<Problem>(results, std::move(curves), settings), settings};
  Stages stages(*fit.problem, settings);
  stages.find_range();
  if (settings.ground_state) {
    stages.reach_ground_state();
  } else {
    stages.stop_above_trends();
  }
  stages.choose_backgrounds();
  std::vector<Solution> minima = stages.finish();
  std::optional<Ordering> ordering = ordering_of(minima.front(), results, settings.threads);
  if (ordering && stages.stay_above(ordering->temperature)) {
    stages.choose_backgrounds();
    minima = stages.finish();
    ordering = ordering_of(minima.front(), results, settings.threads);
  }

  const Objective& objective = stages.objective();
  const Discord& discord = stages.discord();
  fit.lowest_temperature = objective.lowest_temperature();
  fit.selection = objective.selection;
  fit.free = free_places(objective);
  add_curves(fit, stages, minima.front());
  add_minima(fit, stages, minima, discord);
  for (std::size_t i = 0; i < minima.size(); ++i) {
    fit.minima[i].ordering_known = can_find_ordering(results, couplings_of(minima[i], results));
    fit.minima[i].ordering = i == 0 ? ordering : ordering_of(minima[i], results, settings.threads);
  }
  add_landscape(fit, objective, minima);
  const auto chi = std::ranges::find(fit.problem->curves, CurveKind::susceptibility, &Curve::kind);
  if (chi != fit.problem->curves.end()) {
    fit.curie_weiss = fit_curie_weiss(between(chi->samples, chi->t_min.value_or(0), chi->t_max));
  }
  fit.separations = separations_of(fit, results);
  if (!results.free_energy) fit.missing_series.emplace_back("free_energy");
  if (!results.field && results.model.conserves_sz()) fit.missing_series.emplace_back("field");
  if (!results.structure_factor && results.model.is_isotropic()) fit.missing_series.emplace_back("structure_factor");
  diagnose(fit, objective, stages.offer(), discord);
  return fit;
}

}  // namespace lcse
