#include "fit/alternatives.hpp"

#include <cmath>

#include "fit/backgrounds.hpp"
#include "fit/minimise.hpp"
#include "fit/noise.hpp"
#include "fit/trend.hpp"
#include "fit/uncertainty.hpp"
#include "support/threads.hpp"

namespace lcse {
namespace {

/// Stands for Occam's factor of a term whose plausible size is unknown.
constexpr double price_without_prior = 3;
/// Before any data, about one curve in three has a given background: -2 ln of the odds.
constexpr double price_of_rarity = 1.4;
/// A term is fitted if it lowers the score by this much: odds of about 4 to 1.
constexpr double clear_gain = 2.6;
/// A term that divides the misfit by this much is real, however smooth the rest.
constexpr double decisive_fall = 400;

const Alternative& alternative_of(const Objective& objective, std::size_t choice) {
  return objective.problem->choices[choice].alternatives[objective.selection[choice]];
}

/// ln(prior variance / variance given the terms before it), summed over the terms.
double occam_price(const Objective& objective, const Solution& solution, const Alternative& alternative) {
  double price = price_without_prior * static_cast<double>(alternative.parameters.size());
  Vectors covariance;
  for (const std::size_t amplitude : alternative.amplitudes) {
    const double width = objective.widths[amplitude];
    if (width == infinity) {
      price += price_without_prior;
      continue;
    }
    if (covariance.empty()) covariance = linear_covariance(objective, solution);
    const Vector row = covariance[solution.parameters.size() + amplitude];
    const double variance = row[solution.parameters.size() + amplitude];
    if (!(variance > 0)) continue;  // its curve is not fitted
    price += price_of_rarity + std::max(std::log(width * width / variance), 0.0);
    add_outer(covariance, -1 / variance, row, row);
  }
  return price;
}

ScoredFit score_alternative(Objective objective, std::size_t choice, std::size_t alternative,
                            const std::vector<Couplings>& starts) {
  Selection selection = objective.selection;
  selection[choice] = alternative;
  objective.select(selection, 1);
  objective.screening = Screening::off;
  ScoredFit best{objective, {}};
  for (const Couplings& start : starts) {
    Solution solution = minimise(objective, start, 30);
    if (solution.cost() < best.solution.cost()) best.solution = std::move(solution);
  }
  if (best.solution.misfit == infinity) return best;
  best.score = best.solution.misfit + occam_price(objective, best.solution, alternative_of(objective, choice));
  return best;
}

/// The largest of a fit's optional terms, in units of what is usual; at least 1. One that cold points show is usual.
double oddity_of(const ScoredFit& fit, std::size_t choice) {
  double oddity = 1;
  for (const std::size_t i : alternative_of(fit.objective, choice).amplitudes) {
    if (fit.objective.cold_points && fit.objective.problem->amplitudes[i].from_cold_points) continue;
    oddity = std::max(oddity, std::abs(fit.solution.amplitudes[i]) / fit.objective.widths[i]);
  }
  return oddity;
}

/// Above the couplings a tail can stand in for almost any smooth fault, unless cold points show it.
bool has_unconfirmed_tail(const Objective& objective, std::size_t choice) {
  return std::ranges::any_of(alternative_of(objective, choice).amplitudes, [&](std::size_t i) {
    const Amplitude& amplitude = objective.problem->amplitudes[i];
    return amplitude.unknown.role == Role::tail && !(objective.cold_points && amplitude.from_cold_points);
  });
}

/// If the residuals stay smooth whatever is added, the new term mends no fault but only mimics one of the model or of
/// the series. It must then gain more than is negligible, and the more so the larger it is.
double gain_needed(const ScoredFit& richer, std::size_t choice) {
  const Objective& objective = richer.objective;
  const double strictness = std::max(oddity_of(richer, choice), has_unconfirmed_tail(objective, choice) ? 4.0 : 1.0);
  double needed = clear_gain;
  for (std::size_t p = 0; p < objective.parts.size(); ++p) {
    const Part& part = objective.parts[p];
    const std::span<const double> rows = objective.rows_of(p, richer.solution.residuals);
    const double smoothness = std::min((repeats_in(rows) - 1) / 4, 1.0);
    if (smoothness < 0.5) continue;
    const double negligible = std::pow(negligible_residual / part.noise, 2) * signal_of(part.samples);
    needed +=
        smoothness * std::clamp(decisive_fall * sum_of_squares(rows), negligible, strictness * strictness * negligible);
  }
  return needed;
}

/// Whether a fit owes its better score to such a mimic. The data then say nothing for or against its terms.
bool only_mimics(const ScoredFit& richer, const ScoredFit& chosen, std::size_t choice) {
  const double gain = chosen.score - richer.score;
  return gain > clear_gain && gain < gain_needed(richer, choice) &&
         gain < decisive_fall * richer.objective.data_misfit(richer.solution);
}

std::size_t size_of(const Alternative& alternative) {
  return alternative.amplitudes.size() + alternative.parameters.size();
}

/// 1 for each reported value that means the same in every alternative of a choice, and 0 for the others, such as the
/// coefficients of a polynomial.
Vector comparable_values(const Objective& chosen, std::size_t choice) {
  const std::size_t parameters = chosen.problem->parameters.size();
  Vector counts(parameters + chosen.ranges.size() + 1, 1.0);
  for (const Alternative& alternative : chosen.problem->choices[choice].alternatives) {
    for (const std::size_t i : alternative.parameters) counts[i] = 0;
    for (const std::size_t i : alternative.amplitudes) {
      if (chosen.widths[i] == infinity || chosen.ranges[i].is_point()) counts[parameters + i] = 0;
    }
  }
  return counts;
}

/// Adds that part of `other` by which its variances exceed those of `own`, for the values that count.
void add_excess(Vectors& sum, double factor, const Vectors& other, const Vectors& own, Vector counts) {
  for (std::size_t i = 0; i < counts.size(); ++i) {
    counts[i] *= other[i][i] > own[i][i] ? std::sqrt(1 - own[i][i] / other[i][i]) : 0;
  }
  for (std::size_t i = 0; i < counts.size(); ++i) {
    for (std::size_t j = 0; j < counts.size(); ++j) sum[i][j] += factor * counts[i] * counts[j] * other[i][j];
  }
}

}  // namespace

std::vector<ScoredFit> score_alternatives(const Objective& objective, std::size_t choice,
                                          const std::vector<Couplings>& starts, int threads) {
  std::vector<ScoredFit> fits(objective.problem->choices[choice].alternatives.size(), {objective, {}});
  for_each_index(fits.size(), threads,
                 [&](std::size_t i) { fits[i] = score_alternative(objective, choice, i, starts); });
  return fits;
}

Selection choose_terms(const Objective& objective, const std::vector<Couplings>& starts, int threads) {
  Objective chosen = objective;
  for (std::size_t choice = 0; choice < chosen.selection.size(); ++choice) {
    const std::vector<ScoredFit> fits = score_alternatives(chosen, choice, starts, threads);
    const ScoredFit& best = *std::ranges::min_element(fits, {}, &ScoredFit::score);
    if (best.score == infinity) continue;
    const double good_enough = best.score + gain_needed(best, choice);
    chosen = std::ranges::min_element(fits, {}, [&](const ScoredFit& fit) {
               return std::tuple(fit.score > good_enough, size_of(alternative_of(fit.objective, choice)), fit.score);
             })->objective;
  }
  return chosen.selection;
}

Doubts doubts_from_alternatives(const Objective& objective, const Solution& solution, const Vectors& own,
                                double variance) {
  Doubts doubts{zero_covariance(solution), zero_covariance(solution)};
  for (std::size_t choice = 0; choice < objective.selection.size(); ++choice) {
    std::vector<ScoredFit> fits = score_alternatives(objective, choice, {solution.parameters}, 1);
    const ScoredFit& chosen = fits[objective.selection[choice]];
    if (chosen.score == infinity) continue;
    // A term that only mimics is as likely, and as large, as it was before the data.
    Vector shrinkage(fits.size(), 1.0);
    for (std::size_t i = 0; i < fits.size(); ++i) {
      const std::size_t terms = size_of(alternative_of(fits[i].objective, choice));
      const std::size_t kept = size_of(alternative_of(objective, choice));
      if (terms <= kept || !only_mimics(fits[i], chosen, choice)) continue;
      shrinkage[i] = 1 / oddity_of(fits[i], choice);
      fits[i].score = chosen.score + price_of_rarity * static_cast<double>(terms - kept);
    }
    const double best = std::ranges::min_element(fits, {}, &ScoredFit::score)->score;
    doubts.best_gain += chosen.score - best;
    const auto odds = [&](const ScoredFit& fit) { return std::exp((best - fit.score) / (2 * variance)); };
    double total = 0;
    for (const ScoredFit& fit : fits) total += odds(fit);
    Vectors& sum = objective.problem->choices[choice].subject == magnetic_subject ? doubts.of_chi : doubts.of_others;
    const Vector counts = comparable_values(chosen.objective, choice);
    for (std::size_t i = 0; i < fits.size(); ++i) {
      const ScoredFit& fit = fits[i];
      const double probability = odds(fit) / total;
      if (&fit == &chosen || !(probability > 0.003)) continue;
      Vector shift = shift_between(*objective.problem, chosen.solution, fit.solution);
      for (std::size_t j = 0; j < shift.size(); ++j) shift[j] *= shrinkage[i] * counts[j];
      add_outer(sum, probability, shift, shift);
      add_excess(sum, probability, covariance_from_data(fit.objective, fit.solution, variance), own, counts);
    }
  }
  return doubts;
}

}  // namespace lcse
