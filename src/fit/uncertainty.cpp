// Linear error propagation, replaced by profiles of the misfit where that is too loose to hold.
#include "fit/uncertainty.hpp"

#include <cmath>

#include "fit/minimise.hpp"

namespace lcse {
namespace {

/// Columns that span the residuals' response to the unknowns, and how the reported values change along each.
struct Linearised {
  Vectors columns;
  Vectors responses;
  Vector stiffness;  ///< added to the curvature along each column, so that no error is infinite

  [[nodiscard]] Vectors inverse_curvature() const {
    Vectors curvature = gram_matrix(columns);
    for (std::size_t i = 0; i < stiffness.size(); ++i) curvature[i][i] += stiffness[i];
    return invert_symmetric(curvature);
  }
};

/// The change in the reported values for a small change in the parameters and the amplitudes.
Vector response_to(const Problem& problem, const Solution& solution, Vector parameters, const Vector& amplitudes) {
  const double curie_weiss = dot(problem.curie_weiss_factors, parameters);
  for (std::size_t i = 0; i < amplitudes.size(); ++i) {
    const bool squared = problem.amplitudes[i].unknown.role == Role::g;
    parameters.push_back(amplitudes[i] / (squared ? 2 * std::sqrt(std::max(solution.amplitudes[i], 1e-6)) : 1));
  }
  parameters.push_back(curie_weiss);
  return parameters;
}

/// The parameters, with the amplitudes following them. Their columns are orthogonal to those of the amplitudes.
Linearised through_parameters(const Objective& objective, const Solution& solution) {
  const Derivatives derivatives = derivatives_at(objective, objective.at(solution.parameters));
  Linearised linear{derivatives.of_residuals, {}, {}};
  for (std::size_t i = 0; i < linear.columns.size(); ++i) {
    linear.responses.push_back(
        response_to(*objective.problem, solution, objective.constraints.directions()[i], derivatives.of_amplitudes[i]));
    linear.stiffness.push_back(
        std::pow(10 * objective.natural_step(solution.parameters, objective.constraints.free()[i]), -2));
    for (double& entry : linear.columns[i]) entry = -entry;  // the model's change, as for an amplitude
  }
  return linear;
}

/// The amplitudes, as if the parameters were known.
Linearised through_amplitudes(const Objective& objective, const Solution& solution) {
  const std::vector<Prediction> predictions = objective.predict(solution.parameters);
  Linearised linear;
  for (const std::size_t i : objective.open_amplitudes()) {
    linear.columns.push_back(objective.column(i, solution.parameters, predictions));
    linear.responses.push_back(response_to(*objective.problem, solution, Couplings(solution.parameters.size(), 0.0),
                                           only_coupling(i, solution.amplitudes.size())));
  }
  return linear;
}

void propagate(Vectors& covariance, const Linearised& linear, double variance) {
  const Vectors inverse = linear.inverse_curvature();
  for (std::size_t i = 0; i < inverse.size(); ++i) {
    for (std::size_t j = 0; j < inverse.size(); ++j) {
      add_outer(covariance, variance * inverse[i][j], linear.responses[i], linear.responses[j]);
    }
  }
}

/// Moves one parameter, refitting the rest, until the misfit has risen by two standard deviations.
Vector shift_along_profile(const Objective& objective, const Solution& base, int parameter, double step,
                           double variance) {
  const Problem& problem = *objective.problem;
  const double furthest = 2.6 * objective.natural_step(base.parameters, parameter);
  Solution inside = base;
  double risen = 0;
  for (int doublings = 0; std::abs(std::ldexp(step, doublings)) < furthest; ++doublings) {
    Couplings start = inside.parameters;
    start[parameter] = base.parameters[parameter] + std::ldexp(step, doublings);
    const Solution next = minimise_holding(objective, parameter, objective.constraints.nearest(start), 12);
    // A rise counts for little as far as the series has become less sure on the way.
    const double increase = std::max(next.misfit - base.misfit, 0.0);
    const double rise = std::sqrt(std::clamp(increase - (next.doubt - base.doubt), increase / 16, increase) / variance);
    if (rise > 2) {
      const double part = (2 - risen) / (rise - risen);
      Vector shift = shift_between(problem, base, inside);
      if (part > 0) add_scaled(shift, part, shift_between(problem, inside, next));
      return shift;
    }
    inside = next;
    risen = rise;
  }
  return shift_between(problem, base, inside);
}

Vector profile_errors(Objective objective, const Solution& solution, double variance, const Vectors& linear) {
  objective.screening = Screening::off;
  const Solution base = objective.at(solution.parameters);
  Vector errors(linear.size(), 0.0);
  for (const int parameter : objective.constraints.free()) {
    const double unit = objective.natural_step(solution.parameters, parameter);
    const double step = std::clamp(std::sqrt(linear[parameter][parameter]), 1e-4 * unit, 0.04 * unit);
    for (const double sign : {-1.0, 1.0}) {
      const Vector shift = shift_along_profile(objective, base, parameter, sign * step, variance);
      for (std::size_t i = 0; i < errors.size(); ++i) errors[i] = std::max(errors[i], std::abs(shift[i]) / 2);
    }
  }
  return errors;
}

/// Gives a covariance new errors and keeps its correlations.
void rescale(Vectors& covariance, const Vector& errors) {
  Vector factors(errors.size());
  for (std::size_t i = 0; i < errors.size(); ++i) {
    factors[i] = covariance[i][i] > 0 ? errors[i] / std::sqrt(covariance[i][i]) : 0;
  }
  for (std::size_t i = 0; i < errors.size(); ++i) {
    for (std::size_t j = 0; j < errors.size(); ++j) covariance[i][j] *= factors[i] * factors[j];
    covariance[i][i] = errors[i] * errors[i];
  }
}

}  // namespace

Vector reported_values(const Problem& problem, const Solution& solution) {
  Vector values = solution.parameters;
  for (std::size_t i = 0; i < solution.amplitudes.size(); ++i) {
    const double amplitude = solution.amplitudes[i];
    values.push_back(problem.amplitudes[i].unknown.role == Role::g ? std::sqrt(std::max(amplitude, 0.0)) : amplitude);
  }
  values.push_back(dot(problem.curie_weiss_factors, solution.parameters));
  return values;
}

Vector shift_between(const Problem& problem, const Solution& from, const Solution& to) {
  Vector shift = reported_values(problem, to);
  add_scaled(shift, -1, reported_values(problem, from));
  return shift;
}

void add_outer(Vectors& matrix, double factor, const Vector& a, const Vector& b) {
  for (std::size_t i = 0; i < a.size(); ++i) add_scaled(matrix[i], factor * a[i], b);
}

Vectors zero_covariance(const Solution& solution) {
  const std::size_t size = solution.parameters.size() + solution.amplitudes.size() + 1;
  return {size, Vector(size, 0.0)};
}

Objective without_reached_bounds(Objective objective, const Solution& solution) {
  for (const std::size_t i : objective.open_amplitudes()) {
    Range& range = objective.ranges[i];
    if (solution.amplitudes[i] == range.lowest || solution.amplitudes[i] == range.highest) range = {};
  }
  return objective;
}

Vectors linear_covariance(const Objective& objective, const Solution& solution) {
  const Objective free = without_reached_bounds(objective, solution);
  Vectors covariance = zero_covariance(solution);
  propagate(covariance, through_parameters(free, solution), 1);
  propagate(covariance, through_amplitudes(free, solution), 1);
  return covariance;
}

Vectors covariance_from_data(const Objective& objective, const Solution& solution, double variance) {
  const Objective free = without_reached_bounds(objective, solution);
  Vectors covariance = zero_covariance(solution);
  propagate(covariance, through_parameters(free, solution), variance);
  // Along the valley of two couplings the curve changes so little that a local wobble of the approximants would pass
  // for a slope. Only a profile, with its long steps, is safe there.
  const std::vector<int>& places = objective.constraints.free();
  const auto of_model = [&](int i) { return objective.problem->parameters[i].is_of_model(); };
  const auto is_tight = [&](int i) {
    return !of_model(i) || std::sqrt(covariance[i][i]) < 0.03 * objective.natural_step(solution.parameters, i);
  };
  const bool linear = std::ranges::count_if(places, of_model) < 2 && std::ranges::all_of(places, is_tight);
  if (!linear) rescale(covariance, profile_errors(free, solution, variance, covariance));
  propagate(covariance, through_amplitudes(free, solution), variance);
  return covariance;
}

Vectors shares_of_parts(const Objective& objective, const Solution& solution) {
  // Each reported value is a weighted sum of the residuals, and its variance the sum of the squared weights.
  const Objective free = without_reached_bounds(objective, solution);
  const std::size_t values = solution.parameters.size() + solution.amplitudes.size() + 1;
  Vectors weights(values, Vector(solution.residuals.size(), 0.0));
  for (const Linearised& linear : {through_parameters(free, solution), through_amplitudes(free, solution)}) {
    const Vectors inverse = linear.inverse_curvature();
    for (std::size_t i = 0; i < inverse.size(); ++i) {
      for (std::size_t j = 0; j < inverse.size(); ++j)
        add_outer(weights, inverse[i][j], linear.responses[i], linear.columns[j]);
    }
  }
  Vectors shares(objective.parts.size(), Vector(values, 0.0));
  for (std::size_t v = 0; v < values; ++v) {
    const double total = sum_of_squares(std::span(weights[v]).first(objective.samples()));
    for (std::size_t p = 0; total > 0 && p < shares.size(); ++p) {
      shares[p][v] = sum_of_squares(objective.rows_of(p, weights[v])) / total;
    }
  }
  return shares;
}

}  // namespace lcse
