// Residuals by variable projection: the linear parameters are solved for at every set of couplings.
#include "fit/objective.hpp"

#include <cmath>

#include "analysis/constants.hpp"

namespace lcse {
namespace {

double unit_response(std::size_t amplitude, double chi_over_beta, double temperature) {
  if (amplitude == constant_term) return 1;
  return (amplitude == g_squared ? constants::curie_unit * chi_over_beta : 1) / temperature;
}

/// Linear least squares in which an amplitude that leaves its range is held at the end of it.
/// `rest` comes in as the weighted data and goes out as the residuals.
Amplitudes solve_amplitudes(const Objective& objective, const Vector& chi_over_beta, Vector& rest) {
  Amplitudes amplitudes{};
  std::vector<std::size_t> open;
  Vectors columns;
  for (std::size_t i = 0; i < amplitude_count; ++i) {
    const Range& range = objective.ranges[i];
    if (!range.is_point()) {
      open.push_back(i);
      columns.push_back(objective.column(i, chi_over_beta));
    } else if (range.lowest != 0) {
      amplitudes[i] = range.lowest;
      add_scaled(rest, -range.lowest, objective.column(i, chi_over_beta));
    }
  }
  while (!open.empty()) {
    const Vector best = least_squares(columns, rest);
    const auto allowed = [&](std::size_t i) { return objective.ranges[open[i]].nearest(best[i]); };
    std::size_t next = open.size() - 1;
    for (std::size_t i = 0; i < open.size(); ++i) {
      if (allowed(i) != best[i]) next = i;
    }
    amplitudes[open[next]] = allowed(next);
    add_scaled(rest, -allowed(next), columns[next]);
    open.erase(open.begin() + next);
    columns.erase(columns.begin() + next);
  }
  return amplitudes;
}

}  // namespace

double molar_chi(const Amplitudes& amplitudes, double chi_over_beta, double temperature) {
  double chi = 0;
  for (std::size_t i = 0; i < amplitude_count; ++i) chi += amplitudes[i] * unit_response(i, chi_over_beta, temperature);
  return chi;
}

SusceptibilityModel::SusceptibilityModel(const Model& model, const Series& series, PadeOptions options)
    : series_(series.terms, series.order), scale_(model), options_(std::move(options)) {}

Resummation SusceptibilityModel::at(const Couplings& couplings, Screening screening) const {
  ScaledSeries series = scale_.blank_series(couplings, options_);
  series.coefficients = series_.at(couplings, series.energy);
  return {series, options_, screening};
}

Vector Objective::column(std::size_t amplitude, const Vector& chi_over_beta) const {
  Vector response(samples.size());
  for (std::size_t i = 0; i < samples.size(); ++i) {
    response[i] = samples[i].weight * unit_response(amplitude, chi_over_beta[i], samples[i].temperature);
  }
  return response;
}

Solution Objective::at(const Couplings& couplings) const { return at(couplings, model->at(couplings, screening)); }

Solution Objective::beside(const Resummation& base, const Couplings& couplings) const {
  Resummation resummation = model->at(couplings, Screening::off);
  resummation.screen_like(base);
  return at(couplings, resummation);
}

Solution Objective::at(const Couplings& couplings, const Resummation& resummation) const {
  Solution solution{couplings, {}, Vector(samples.size())};
  Vector chi_over_beta(samples.size());
  double doubt = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const Sample& sample = samples[i];
    solution.residuals[i] = sample.weight * sample.chi;
    if (single) {
      chi_over_beta[i] = resummation.value_of(resummation.approximants()[*single], sample.temperature);
      continue;
    }
    const Estimate estimate = resummation.at(sample.temperature);
    chi_over_beta[i] = estimate.value;
    doubt += std::pow(sample.weight * unit_response(g_squared, estimate.spread, sample.temperature), 2);
  }
  solution.amplitudes = solve_amplitudes(*this, chi_over_beta, solution.residuals);
  const double misfit = dot(solution.residuals, solution.residuals);
  doubt *= std::pow(solution.amplitudes[g_squared], 2);
  if (std::isfinite(misfit + doubt)) {
    solution.misfit = misfit;
    solution.doubt = doubt;
  }
  return solution;
}

double Objective::natural_step(const Couplings& couplings, int coupling) const {
  const double energy = std::max(model->scale()(couplings), samples.front().temperature / 10);
  const double per_unit = model->scale().per_unit(coupling);
  return per_unit > 0 ? energy / per_unit : energy;
}

std::size_t Objective::parameters() const {
  return constraints.free().size() + std::ranges::count_if(ranges, [](const Range& one) { return !one.is_point(); });
}

}  // namespace lcse
