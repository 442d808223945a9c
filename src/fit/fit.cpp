// The steps of a fit in order: the search, the minima with their errors, the landscape and the warnings.
#include "fit/fit.hpp"

#include <cmath>
#include <utility>

#include "fit/curves/noise.hpp"
#include "fit/errors/derived.hpp"
#include "fit/errors/separation.hpp"
#include "fit/search/search.hpp"
#include "fit/warnings/warnings.hpp"

namespace lcse {
namespace {

constexpr std::size_t most_images = 23;

/// Leaves out what lies below a transition, unless too little would remain. Returns whether that changes the fit.
bool stay_above(const Estimate& transition, const Objective& fitted, Objective& offered) {
  const double floor = thresholds::transition_margin * transition.value + transition.spread;
  const auto is_above = [&](const Sample& sample) { return sample.temperature >= floor; };
  Objective warmer = offered;
  bool changes = false;
  for (std::size_t p = 0; p < warmer.parts.size(); ++p) {
    Part& part = warmer.parts[p];
    if (offered.problem->curves[part.curve].t_min) continue;
    part.shorten(std::ranges::find_if_not(part.samples, is_above) - part.samples.begin(), ColdLimit::ordering);
    changes = changes || !std::ranges::all_of(fitted.parts[p].samples, is_above);
  }
  if (!changes || warmer.samples() < warmer.unknowns() + 2 * thresholds::spare_points) return false;
  offered = warmer;
  return true;
}

/// Strong couplings can win by declaring the cold points out of reach, when a transition has spoilt only a few of them.
/// So if the best minimum leaves out much, the search is repeated without the colder half of that, on a scale of ln T.
void add_weaker_rivals(const Search& search, const Objective& offered, std::vector<Candidate>& candidates) {
  const double lowest = offered.lowest_temperature();
  const double fitted = candidates.front().objective.lowest_temperature();
  if (fitted < thresholds::much_left_out * lowest || !offered.is_cheap()) return;
  Objective warmer = offered;
  for (Part& part : warmer.parts) {
    const Curve& curve = offered.problem->curves[part.curve];
    const auto is_warm = [&](const Sample& one) { return one.temperature * one.temperature > lowest * fitted; };
    if (!against_temperature(curve.kind) || curve.t_min) continue;
    part.shorten(std::ranges::count_if(part.samples, is_warm), ColdLimit::residuals);
  }
  std::vector<Candidate> rivals = search.refine(offered, search.explore(warmer));
  if (rivals.front().score + thresholds::significant < candidates.front().score) candidates = std::move(rivals);
}

std::vector<Candidate> find_minima(const Problem& problem, const FitSettings& settings, Orderings& orderings) {
  Objective offered(problem);
  const Search search(offered, settings.starts, settings.threads);
  std::vector<Candidate> candidates = search.refine(offered, search.explore(offered));
  add_weaker_rivals(search, offered, candidates);
  // Cold points that are now left out may have misled the search, so it is repeated without them.
  Objective warmer = offered;
  for (std::size_t p = 0; p < warmer.parts.size(); ++p) {
    const Part& fitted = candidates.front().objective.parts[p];
    if (fitted.limit == ColdLimit::residuals) warmer.parts[p].shorten(fitted.samples.size(), fitted.limit);
  }
  if (warmer.samples() < offered.samples()) {
    offered = warmer;
    candidates = search.refine(offered, search.explore(offered));
  }
  const std::optional<Ordering> ordering = orderings.at(candidates[0].solution.parameters);
  if (ordering && stay_above(ordering->temperature, candidates[0].objective, offered)) {
    return search.refine(offered, candidates);
  }
  return candidates;
}

/// The files of which the best minimum fits no point.
std::vector<std::size_t> unfitted_files(const Objective& best) {
  const auto file_of = [&](const Part& part) { return best.problem->curves[part.curve].file; };
  std::vector<std::size_t> files;
  for (const Part& part : best.parts) {
    const auto is_fitted = [&](const Part& other) { return file_of(other) == file_of(part) && !other.samples.empty(); };
    if (std::ranges::none_of(best.parts, is_fitted)) files.push_back(file_of(part));
  }
  return files;
}

void describe_curves(Fit& fit, const Linearised& best) {
  const Problem& problem = *fit.problem;
  const Vectors shares = best.shares();
  for (std::size_t p = 0; p < shares.size(); ++p) {
    const Part& part = best.objective().parts[p];
    const Curve& curve = problem.curves[part.curve];
    FittedCurve& fitted = fit.curves[part.curve];
    const Samples points = part.measured_points(problem);
    fitted.cold_limit = part.limit;
    if (points.empty()) continue;
    for (const Sample& point : points) fitted.fitted[point.first] = true;
    fitted.points = points.size();
    fitted.range = {abscissa(points.front(), curve.kind), abscissa(points.back(), curve.kind)};
    if (curve.t_min && against_temperature(curve.kind)) fitted.range.lowest = *curve.t_min;
    fitted.scatter =
        weighted_scatter(points, curve.kind) * std::sqrt(static_cast<double>(points.size()) / signal_of(points));
    fitted.systematic = part.typical_systematic();
    fitted.shares = shares[p];
  }
}

/// Of many points, an even choice stands for all.
CurveQuality quality_of(const Fit& fit, const Minimum& minimum, const Part& part) {
  const Samples all = part.measured_points(*fit.problem);
  const bool is_slow = fit.problem->models[part.curve].theory->method().sums_each_point();
  const Samples points = thinned(all, is_slow ? std::max<std::size_t>(part.samples.size(), 2) : 2000);
  const Predictor magnet =
      fit.problem->models[part.curve].theory->at(fit.problem->magnet(minimum.solution.parameters), Screening::on);
  const double factor = fit.problem->factor_of(part.curve, minimum.solution.amplitudes);
  CurveQuality quality;
  for (const Sample& point : points) {
    const Predicted theory = magnet(point);
    const double model = factor * theory.estimate.value + fit.background(minimum, part.curve, point);
    quality.sum_of_squares += std::pow(point.weight * (point.value - model), 2);
    quality.methods_disagree = quality.methods_disagree || theory.methods_disagree;
    if (theory.estimate.spread > 0) quality.spread = std::max(quality.spread, theory.estimate.spread / theory.size);
  }
  quality.rms = std::sqrt(quality.sum_of_squares / signal_of(points));
  quality.sum_of_squares *= static_cast<double>(all.size()) / static_cast<double>(points.size());
  return quality;
}

/// A candidate that lies near a better minimum, and within two errors of it, is a part of its valley.
bool lies_in_valley(const Objective& objective, const Couplings& parameters, const Minimum& better) {
  const auto is_within = [&](const Couplings& centre) {
    const auto agrees = [&](int i) {
      return !objective.problem->parameters[i].is_of_model() ||
             std::abs(parameters[i] - centre[i]) <= thresholds::profile_sigmas * better.values[i].error;
    };
    return objective.distance(centre, parameters) < thresholds::other_place &&
           std::ranges::all_of(objective.constraints.free(), agrees);
  };
  return is_within(better.solution.parameters) || std::ranges::any_of(better.images, is_within);
}

void add_minima(Fit& fit, const std::vector<Candidate>& candidates, const Linearised& best) {
  const Problem& problem = *fit.problem;
  const bool has_one_file = problem.curves[problem.used.front()].file == problem.curves[problem.used.back()].file;
  const double most_excess = thresholds::listed_excess / (has_one_file ? 1 : 2);
  const Interchanges interchanges{Objective(problem)};
  for (const auto& [objective, solution, score] : candidates) {
    const double excess = score - candidates.front().score;
    const auto holds_it = [&, &place = solution.parameters](const Minimum& one) {
      return lies_in_valley(best.objective(), place, one);
    };
    if (excess > most_excess || std::ranges::any_of(fit.minima, holds_it)) continue;
    if (objective.padded && !fit.minima.empty()) continue;
    Minimum minimum = minimum_with_errors(fit.minima.empty() ? best : Linearised(objective, solution), solution);
    minimum.excess = excess;
    minimum.images = interchanges.images(solution.parameters, objective.constraints, most_images);
    minimum.quality.resize(problem.curves.size());
    for (const Part& part : objective.parts) {
      if (!part.samples.empty()) minimum.quality[part.curve] = quality_of(fit, minimum, part);
    }

    fit.minima.push_back(std::move(minimum));
  }
}

void add_landscape(Fit& fit, const Objective& objective) {
  const FitSettings& settings = fit.settings;
  std::vector<Solution> minima(fit.minima.size());
  std::ranges::transform(fit.minima, minima.begin(), &Minimum::solution);
  if (settings.grid) {
    fit.landscape = map_landscape(objective, *settings.grid, Layers::all, minima, settings.threads);
  } else if (settings.landscape) {
    const auto axes = axes_around(objective, minima);
    if (axes) fit.landscape = map_landscape(objective, *axes, Layers::median, minima, settings.threads);
  }
}

/// The noise of a crystal's points is first taken from their nearest neighbours. If those lie far apart, that is mostly
/// the signal, and the residuals give the better limit. Returns whether they lower it much for any curve.
bool refine_noise(const Fit& fit, const Candidate& best, std::vector<Curve>& curves) {
  bool lowered = false;
  for (const Part& part : best.objective.parts) {
    Curve& curve = curves[part.curve];
    const std::size_t unknowns = best.objective.unknowns();
    if (facts_of(curve.kind).swept != Swept::wave_vector || curve.residual_scatter ||
        part.samples.size() < 2 * unknowns)
      continue;
    const Samples points = part.measured_points(*fit.problem);
    const std::vector<Estimate> model = fit.predict({best.solution}, part.curve, points);
    double sum = 0;
    for (std::size_t i = 0; i < points.size(); ++i)
      sum += std::pow(points[i].weight * (points[i].value - model[i].value), 2);
    const double scatter = std::sqrt(sum / static_cast<double>(points.size() - unknowns));
    if (!(2 * scatter < fit.problem->models[part.curve].noise)) continue;
    curve.residual_scatter = scatter;
    lowered = true;
  }
  return lowered;
}

/// Sets `problem`, and `curves` as far as no minimum is needed. A file of which no point is fitted must change nothing,
/// so the fit is then repeated without it.
std::vector<Candidate> solve_problem(Fit& fit, const Results& results, std::vector<Curve> curves,
                                     Orderings& orderings) {
  for (std::vector<std::size_t> left_out;;) {
    fit.problem = std::make_shared<const Problem>(results, curves, fit.settings, left_out);
    for (std::size_t i = fit.curves.size(); i < curves.size(); ++i) {
      const CurveModel& model = fit.problem->models[i];
      fit.curves.push_back({std::vector(curves[i].samples.size(), false),
                            0,
                            {0, 0},
                            model.limit,
                            model.kink,
                            tolerance_for(*fit.problem, i)});
    }
    std::vector<Candidate> candidates = find_minima(*fit.problem, fit.settings, orderings);
    const std::vector<std::size_t> files = unfitted_files(candidates.front().objective);
    if (files.empty() && !refine_noise(fit, candidates.front(), curves)) return candidates;
    for (const Part& part : candidates.front().objective.parts) fit.curves[part.curve].cold_limit = part.limit;
    left_out.insert(left_out.end(), files.begin(), files.end());
  }
}

void check_weighted_curves(const std::vector<Curve>& curves, const Results& results, const FitSettings& settings) {
  for (const Curve& curve : curves) {
    const Theory possible(curve, results, {});
    if (settings.ground_state) required_series(results, "free_energy", lowest_entropy_order);
  }
  const auto is_free = [&](const char* name, bool by_default) {
    const auto given = settings.ranges.find(name);
    return given == settings.ranges.end() ? by_default : !given->second.is_point();
  };
  const std::array amplitudes{is_free("g", !results.model.has_g()), is_free("chi0", false), is_free("tail", false)};
  check_points(curves, settings.constraints.free().size() + std::ranges::count(amplitudes, true));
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
  const Predictor magnet = model.theory->at(problem->magnet(minimum.solution.parameters), Screening::on);
  const double factor = problem->factor_of(curve, minimum.solution.amplitudes);
  std::vector<Estimate> estimates;
  for (const Sample& sample : samples) {
    const Estimate own = magnet(sample).estimate;
    estimates.push_back({factor * own.value + background(minimum, curve, sample), factor * own.spread});
  }
  return estimates;
}

FittedValue Fit::value_of(const Minimum& minimum, Role role) const {
  const std::optional<std::size_t> place = problem->place_of(role);
  return place ? minimum.values[*place] : FittedValue{};
}

bool Fit::needs(std::size_t parameter) const {
  return std::ranges::all_of(minima, [&](const Minimum& one) {
    return one.excess >= thresholds::significant || one.values[parameter].is_needed();
  });
}

void check_curves(std::vector<Curve> curves, const Results& results, const FitSettings& settings) {
  std::ranges::for_each(curves, set_weights);
  check_weighted_curves(curves, results, settings);
}

Fit fit_curves(const Results& results, std::vector<Curve> curves, const FitSettings& settings) {
  std::ranges::for_each(curves, set_weights);
  check_weighted_curves(curves, results, settings);
  Fit fit{nullptr, settings};
  Orderings orderings(results, settings.threads);
  const std::vector<Candidate> candidates = solve_problem(fit, results, curves, orderings);
  const Linearised best(candidates.front().objective, candidates.front().solution);
  fit.lowest_temperature = best.objective().lowest_temperature();
  fit.selection = best.objective().selection;
  fit.free = best.objective().free_places();
  describe_curves(fit, best);
  add_minima(fit, candidates, best);
  for (Minimum& minimum : fit.minima) add_derived_values(minimum, *fit.problem, results, orderings);
  add_landscape(fit, best.objective());
  if (const auto chi = std::ranges::find(curves, CurveKind::susceptibility, &Curve::kind); chi != curves.end()) {
    fit.curie_weiss = fit_curie_weiss(between(chi->samples, chi->t_min.value_or(0), chi->t_max));
  }
  fit.separations = separations_of(fit, results);
  if (!results.free_energy) fit.missing_series.emplace_back("free_energy");
  if (!results.field && results.model.conserves_sz()) fit.missing_series.emplace_back("field");
  if (!results.structure_factor && results.model.is_isotropic()) fit.missing_series.emplace_back("structure_factor");
  add_warnings(fit, best);
  return fit;
}

}  // namespace lcse
