// The errors are the root mean square distance from the result, averaged over the terms that may be there, each with
// its probability (Bayesian model averaging). Where a valley is too long to be straight, a profile of chi-squared
// replaces the linear error.
#include "fit/errors/minimum.hpp"

#include <cmath>

#include "fit/curves/magnetometry.hpp"
#include "fit/likelihood/evidence.hpp"
#include "fit/search/minimise.hpp"

namespace lcse {
namespace {

/// Covariances of the reported values.
struct Averages {
  Vectors fitted;  ///< with the terms that are fitted, and no others
  Vectors all;
  Vectors without_backgrounds;  ///< with no more impurities or constants than are fitted
};

/// A large smooth error may only hide an omitted term, so each selection is tried with the usual smooth errors too.
Averages average_over_terms(const Linearised& linear) {
  const Objective& objective = linear.objective();
  std::vector<Linearised> variants{linear, linear.with_usual_errors()};
  if (std::ranges::equal(objective.parts, variants[1].objective().parts, {}, &Part::systematic, &Part::systematic))
    variants.pop_back();
  std::vector<Selection> selections;
  std::vector<LinearFit> fits;
  Vector scores;
  for (const Linearised& variant : variants) {
    for (const Selection& selection : nearby_selections(objective, true)) {
      selections.push_back(selection);
      fits.push_back(variant.fit(selection, true));
      scores.push_back(variant.score(fits.back()) + variant.prior_score(selection));
    }
  }
  const auto average_if = [&](const auto& counts) {
    const std::size_t size = fits.front().values.size();
    double lowest = infinity;
    for (std::size_t k = 0; k < fits.size(); ++k) lowest = counts(selections[k]) ? std::min(lowest, scores[k]) : lowest;
    Vectors sum(size, Vector(size, 0.0));
    double total = 0;
    for (std::size_t k = 0; k < fits.size(); ++k) {
      if (!counts(selections[k]) || scores[k] == infinity) continue;
      const double odds = std::exp((lowest - scores[k]) / 2);
      total += odds;
      Vector shift = fits[k].values;
      add_scaled(shift, -1, fits.front().values);
      for (std::size_t i = 0; i < size; ++i) {
        add_scaled(sum[i], odds, fits[k].covariance[i]);
        add_scaled(sum[i], odds * shift[i], shift);
      }
    }
    for (Vector& row : sum) add_scaled(row, 1 / total - 1, row);
    return linear.reported_covariance(total > 0 ? sum : fits.front().covariance);
  };
  const auto keeps_backgrounds = [&](const Selection& selection) {
    for (std::size_t c = 0; c < selection.size(); ++c) {
      if (objective.problem->choices[c].subject == magnetic_subject && selection[c] != objective.selection[c])
        return false;
    }
    return true;
  };
  return {linear.reported_covariance(fits.front().covariance), average_if([](const Selection&) { return true; }),
          average_if(keeps_backgrounds)};
}

Vectors covariance_for_exact_model(Linearised linear) {
  for (std::size_t p = 0; p < linear.objective().parts.size(); ++p) {
    Part part = linear.objective().parts[p];
    part.model_errors.assign(part.model_errors.size(), 0.0);
    part.usual_whitening.reset();
    part.factorise(*linear.objective().problem);
    linear.set_part(p, part);
  }
  return linear.reported_covariance(linear.fit(linear.objective().selection, true).covariance);
}

/// Moves one parameter, at first by `move`, and refits the rest, until chi-squared has risen by `rise`. Returns the
/// change of the reported values.
Vector shift_along_profile(const Objective& objective, const Solution& base, int parameter, Vector move, double rise) {
  const Problem& problem = *objective.problem;
  const double furthest = 2 * objective.step_of(base.parameters, parameter);
  const Vector origin = problem.reported_values(base.parameters, base.amplitudes);
  Vector inside = origin;
  for (double reached = 0; reached < 0.9 && std::abs(inside[parameter] - origin[parameter]) < furthest;) {
    Couplings start = leading(inside, base.parameters.size());
    add_scaled(start, 1, move);
    start = objective.constraints.nearest(start);
    if (std::abs(start[parameter] - inside[parameter]) <= std::abs(move[parameter]) / 10) break;  // at a bound
    Objective held = objective;
    held.constraints.fix(only_coupling(parameter, start.size()), start[parameter]);
    const Solution next = minimise(held, start, 8, rise / 50);
    const double now = std::sqrt(std::clamp((next.chi_squared - base.chi_squared) / rise, 0.0, 1e4));
    move = problem.reported_values(next.parameters, next.amplitudes);
    add_scaled(move, -1, inside);
    add_scaled(inside, now < 0.9 ? 1 : std::min((1 - reached) / (now - reached), 1.2), move);
    add_scaled(move, 0.3, move);
    reached = now;
  }
  add_scaled(inside, -1, origin);
  return inside;
}

/// Each profile is followed to two standard deviations on both sides, and the longer side counts. The terms that are
/// not fitted widen it: a little by a higher rise, which follows the valley further, and for the rest by a factor.
Vector errors_from_profiles(const Objective& objective, const Solution& solution, const Averages& covariances) {
  Vector errors(covariances.all.size());
  for (std::size_t i = 0; i < errors.size(); ++i) errors[i] = std::sqrt(std::max(covariances.all[i][i], 0.0));
  Vector longest(errors.size(), 0.0);
  for (const int i : objective.constraints.free()) {
    const double step = objective.step_of(solution.parameters, i);
    const double least = thresholds::linear_error * step;
    const Vector& valley = covariances.fitted[i];
    // A wobble of the approximants can pass for a narrow minimum, so a quick theory is always profiled.
    if (!objective.problem->parameters[i].is_of_model() || !(errors[i] > (objective.is_cheap() ? 0 : least))) continue;
    const double widening = std::max(errors[i] / std::sqrt(valley[i]), 1.0);
    const double sigmas = thresholds::profile_sigmas * std::min(widening, 1.5);
    for (const double sign : {-1.0, 1.0}) {
      Vector move(solution.parameters.size(), 0.0);
      add_scaled(move, sign * std::clamp(std::sqrt(valley[i]), least, step / 10) / valley[i], valley);
      Vector shift = shift_along_profile(objective, solution, i, move, sigmas * sigmas);
      shift[i] *= widening;
      for (std::size_t k = 0; k < shift.size(); ++k) longest[k] = std::max(longest[k], std::abs(shift[k]) / sigmas);
    }
    errors[i] = std::min(errors[i], least);
  }
  for (std::size_t k = 0; k < errors.size(); ++k) errors[k] = thresholds::heavy_tails * std::max(errors[k], longest[k]);
  return errors;
}

}  // namespace

Minimum minimum_with_errors(const Linearised& linear, const Solution& solution) {
  const Objective& objective = linear.objective();
  const Problem& problem = *objective.problem;
  const Averages covariances = average_over_terms(linear);
  const Vectors for_exact_model = covariance_for_exact_model(linear);
  const Vector errors = errors_from_profiles(objective, solution, covariances);
  const Vector values = problem.reported_values(solution.parameters, solution.amplitudes);
  const std::vector<Unknown> unknowns = problem.unknowns();
  Minimum minimum{solution, objective.free_places()};
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double variance = covariances.all[i][i];
    const double fitted = covariances.fitted[i][i];
    const auto part = [&](double own) { return own > 0 ? errors[i] * std::sqrt(std::min(own / variance, 1.0)) : 0; };
    FittedValue value{values[i], errors[i], part(fitted - for_exact_model[i][i]),
                      part(variance - covariances.without_backgrounds[i][i])};
    // The coefficients of a lattice's specific heat mean something else in each alternative.
    const bool is_comparable =
        i + 1 == values.size() || (unknowns[i].role != Role::other && unknowns[i].role != Role::debye_temperature);
    if (!is_comparable || !(fitted > 0)) value = {values[i], std::sqrt(std::max(fitted, 0.0))};
    if (unknowns[i].is_of_model()) {
      const double step = objective.step_of(solution.parameters, static_cast<int>(i));
      value.loose = value.error > thresholds::loose_error * step && (!value.is_needed() || value.error > step / 3);
    }
    minimum.values.push_back(value);
    Vector& row = minimum.correlations.emplace_back();
    for (std::size_t j = 0; j < values.size(); ++j) {
      const double product = std::sqrt(variance * covariances.all[j][j]);
      row.push_back(i == j ? 1 : product > 0 ? std::clamp(covariances.all[i][j] / product, -1.0, 1.0) : 0);
    }
  }
  return minimum;
}

}  // namespace lcse
