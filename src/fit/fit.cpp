// The steps of a fit in order: the range of temperatures, the minima, their errors, and the landscape.
#include "fit/fit.hpp"

#include <fmt/core.h>

#include <cmath>

#include "analysis/constants.hpp"
#include "analysis/thermodynamics.hpp"
#include "fit/diagnosis.hpp"
#include "fit/search.hpp"
#include "model/couplings.hpp"
#include "support/error.hpp"
#include "support/threads.hpp"

namespace lcse {
namespace {

/// Longer curves are averaged down to this many points, which changes chi by a few parts in a million.
constexpr std::size_t most_points = 400;
constexpr std::size_t most_images = 23;

Objective objective_for(const FitSettings& settings, const SusceptibilityModel* model) {
  return {model, {}, settings.constraints, settings.ranges, Screening::on, std::nullopt};
}

/// The samples above a temperature, or the fewest that a fit can use if those are not enough.
SampleView above(SampleView samples, double lowest, const Objective& objective) {
  const double last_resort = samples[samples.size() - objective.parameters() - spare_points].temperature;
  return between(samples, std::min(lowest, last_resort), infinity);
}

struct Found {
  SampleView samples;
  std::vector<Solution> minima;
};

/// The search at a fixed range may find better couplings, which move the range; a few rounds settle that.
Found search_trusted_range(Search& search, const Objective& objective, SampleView samples, const Fit& fit) {
  Found found{above(samples, search.lowest_temperature(samples, fit.tolerance, fit.scatter), objective), {}};
  found.minima = search.minima(condensed(found.samples, most_points));
  for (int round = 0; round < 3; ++round) {
    const double trusted = objective.model->at(found.minima.front().couplings).trusted_temperature(fit.tolerance);
    const SampleView wanted = above(samples, trusted, objective);
    const double ratio = wanted.front().temperature / found.samples.front().temperature;
    if (ratio < 1.05 && (ratio > 0.85 || round > 0)) break;
    found = {wanted, search.refined_minima(condensed(wanted, most_points))};
  }
  return found;
}

/// The places in `reported_values` of the free parameters.
std::vector<std::size_t> free_places(const Objective& objective) {
  std::vector<std::size_t> places(objective.constraints.free().begin(), objective.constraints.free().end());
  for (std::size_t i = 0; i < amplitude_count; ++i) {
    if (!objective.ranges[i].is_point()) places.push_back(objective.model->scale().couplings() + i);
  }
  return places;
}

double variance_for(const Fit& fit, const Objective& objective, const Solution& solution) {
  return residual_variance(objective, solution, fit.settings.weighting == Weighting::errors ? 1 : 0);
}

void add_errors(Minimum& minimum, const Fit& fit, const Objective& objective) {
  const Solution& solution = minimum.solution;
  const Vector factors = curie_weiss_parameter(fit.model).factors;
  const Covariance covariance = covariance_of(objective, solution, variance_for(fit, objective, solution), factors);
  const Vector values = reported_values(solution, factors);
  const auto fitted = [&](std::size_t i) {
    return FittedValue{values[i], covariance.error(i), std::sqrt(covariance.from_series[i][i])};
  };
  const std::size_t count = solution.couplings.size();
  for (std::size_t i = 0; i < count; ++i) {
    FittedValue& coupling = minimum.couplings.emplace_back(fitted(i));
    const double negligible = 0.03 * objective.natural_step(solution.couplings, static_cast<int>(i));
    coupling.loose = coupling.error > std::max(0.25 * std::abs(coupling.value), negligible);
  }
  minimum.g = fitted(count + g_squared);
  minimum.constant = fitted(count + constant_term);
  minimum.tail = fitted(count + curie_tail);
  minimum.curie_weiss = fitted(count + amplitude_count);
  const std::vector<std::size_t> places = free_places(objective);
  for (const std::size_t i : places) {
    Vector& row = minimum.correlations.emplace_back();
    for (const std::size_t j : places) row.push_back(covariance.correlation(i, j));
  }
}

void add_quality(Minimum& minimum, const Fit& fit) {
  const SampleView samples = fit.fitted();
  for (const Sample& sample : samples) {
    minimum.sum_of_squares += std::pow(sample.weight * (sample.chi - minimum.chi_at(sample.temperature).value), 2);
  }
  minimum.rms = std::sqrt(minimum.sum_of_squares / signal_of(samples));
  const Estimate lowest = minimum.resummation.at(samples.front().temperature);
  minimum.spread = lowest.spread / std::abs(lowest.value);
}

void add_minima(Fit& fit, const Objective& objective, const std::vector<Solution>& solutions, const Search& search) {
  const double variance = variance_for(fit, objective, solutions.front());
  for (const Solution& solution : solutions) fit.minima.emplace_back(solution, objective.model->at(solution.couplings));
  for_each_index(solutions.size(), fit.settings.threads, [&](std::size_t i) {
    Minimum& minimum = fit.minima[i];
    add_errors(minimum, fit, objective);
    add_quality(minimum, fit);
    minimum.excess = (solutions[i].cost() - solutions.front().cost()) / variance;
    minimum.images = search.interchanges().images(solutions[i].couplings, objective.constraints, most_images);
  });
  const std::vector<std::string>& names = fit.model.lattice.couplings;
  for (const std::size_t place : free_places(objective)) {
    fit.free_parameters.push_back(place < names.size() ? names[place] : amplitude_names[place - names.size()]);
  }
}

void add_landscape(Fit& fit, const Objective& objective, const std::vector<Solution>& minima) {
  const FitSettings& settings = fit.settings;
  if (settings.grid) {
    fit.landscape = map_landscape(objective, *settings.grid, Layers::all, minima, settings.threads);
  } else if (settings.landscape) {
    const auto axes = axes_around(objective, minima, fit.model.lattice.couplings, curie_weiss_parameter(fit.model));
    if (axes) fit.landscape = map_landscape(objective, *axes, Layers::median, minima, settings.threads);
  }
}

const Series& series_to_fit(const Results& results, const FitSettings& settings) {
  const int order = order_for(Quantity::susceptibility, results);
  if (!results.susceptibility || order < 2) {
    throw InputError("a fit needs the susceptibility to order 2 at least, and 8 or more to be of use; raise the order");
  }
  check_approximants(settings.pade, order);
  return *results.susceptibility;
}

}  // namespace

Estimate Minimum::chi_at(double temperature) const {
  const Estimate estimate = resummation.at(temperature);
  return {molar_chi(solution.amplitudes, estimate.value, temperature),
          molar_chi({solution.amplitudes[g_squared], 0, 0}, estimate.spread, temperature)};
}

Parameter curie_weiss_parameter(const Model& model) {
  Vector factors;
  for (const Rational& factor : curie_weiss_factors(model.lattice)) {
    factors.push_back(Rational(factor * model.spin.casimir()).get_d());
  }
  return {"T_CW", factors, std::nullopt};
}

double g_from_curie_constant(double curie_constant, Spin spin) {
  return std::sqrt(3 * curie_constant / (constants::curie_unit * spin.casimir().get_d()));
}

void check_samples(SampleView data, const FitSettings& settings) {
  const SampleView samples = between(data, settings.t_min.value_or(0), settings.t_max);
  const std::size_t needed = objective_for(settings, nullptr).parameters() + spare_points;
  std::size_t temperatures = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    if (i == 0 || samples[i].temperature > 1.001 * samples[i - 1].temperature) ++temperatures;
  }
  const bool dense = samples.size() >= 100 && samples.back().temperature > 1.1 * samples.front().temperature;
  if (temperatures < needed && !dense) {
    throw InputError(fmt::format(
        "this fit needs points at {} temperatures or more, and has {} (the data run from {:g} to {:g} K); {}", needed,
        temperatures, data.front().temperature, data.back().temperature,
        samples.size() < data.size() ? "widen --t-min and --t-max" : "give more data, or hold parameters with --fix"));
  }
  if (std::ranges::none_of(samples, [](const Sample& sample) { return sample.chi > 0; })) {
    throw InputError("chi is nowhere positive in the range to fit; check the column and the background subtracted");
  }
}

Fit fit_susceptibility(const Results& results, Samples data, const FitSettings& settings) {
  check_samples(data, settings);
  const Series& series = series_to_fit(results, settings);
  const SusceptibilityModel model(results.model, series, settings.pade);
  Fit fit;
  fit.model = results.model;
  fit.order = series.order;
  fit.settings = settings;
  fit.data = std::move(data);
  const SampleView offered = between(fit.data, settings.t_min.value_or(0), settings.t_max);
  fit.curie_weiss = fit_curie_weiss(offered);
  fit.scatter = relative_scatter(offered);
  fit.tolerance = settings.tolerance.value_or(std::clamp(fit.scatter, 5e-5, 5e-3));

  Objective objective = objective_for(settings, &model);
  Search search(objective, settings.starts, settings.threads);
  const Found found = settings.t_min ? Found{offered, search.minima(condensed(offered, most_points))}
                                     : search_trusted_range(search, objective, offered, fit);
  if (found.minima.front().misfit == infinity) {
    throw InputError("the series cannot be summed at any couplings allowed; check --fix, --bound and --t-min");
  }
  fit.points = found.samples.size();
  fit.temperatures = {settings.t_min.value_or(found.samples.front().temperature), found.samples.back().temperature};

  const Samples samples = condensed(found.samples, most_points);
  objective.samples = samples;
  add_minima(fit, objective, found.minima, search);
  add_landscape(fit, objective, found.minima);
  fit.warnings = diagnose(fit, objective);
  return fit;
}

}  // namespace lcse
