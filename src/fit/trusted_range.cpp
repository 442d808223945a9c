// Fits that cover different ranges are ranked by how much of the data they explain, and then compared on common ground.
#include "fit/trusted_range.hpp"

#include <cmath>
#include <utility>

#include "fit/minimise.hpp"
#include "support/threads.hpp"

namespace lcse {
namespace {

Objective starting_at(Objective objective, std::size_t first) {
  objective.samples = objective.samples.subspan(first);
  return objective;
}

std::size_t first_trusted(const Objective& objective, const Couplings& couplings, double tolerance) {
  const Resummation resummation = objective.model->at(couplings);
  const std::size_t count = objective.samples.size();
  std::size_t first = count;
  for (; first > 0; --first) {
    const Estimate estimate = resummation.at(objective.samples[first - 1].temperature);
    if (!(estimate.spread <= tolerance * estimate.value)) break;
  }
  return std::min(first, count - std::min(count, objective.parameters() + spare_points));
}

double spare_samples(const Objective& objective, std::size_t first) {
  return std::max(static_cast<double>(objective.samples.size() - first) - objective.parameters(), 1.0);
}

TrustedFit settle(const Objective& objective, const Couplings& start, Precision precision) {
  TrustedFit fit{{start, {}, {}}, first_trusted(objective, start, precision.tolerance)};
  for (int round = 0; round < 6; ++round) {
    const Couplings couplings = minimise(starting_at(objective, fit.first), fit.solution.couplings, 10).couplings;
    const std::size_t previous = std::exchange(fit.first, first_trusted(objective, couplings, precision.tolerance));
    fit.solution.couplings = couplings;
    if (fit.first == previous && round > 0) break;
  }
  const Objective own = starting_at(objective, fit.first);
  fit.solution = minimise(own, fit.solution.couplings, 3);

  // Each spare point counts by the log of how much closer it is fitted than a poor fit would manage.
  const double spare = spare_samples(objective, fit.first);
  const double variance = fit.solution.cost() / signal_of(own.samples) * own.samples.size() / spare;
  const double poor = std::max(0.02, 4 * precision.scatter);
  fit.merit = spare * std::log1p(poor * poor / (variance + std::pow(precision.tolerance / 2, 2)));
  if (!std::isfinite(fit.merit)) fit.merit = 0;
  return fit;
}

/// Whether a fit over a shorter range is significantly better there than the leader can be made.
bool overturns(const Objective& objective, const TrustedFit& rival, const TrustedFit& leader) {
  if (rival.first <= leader.first || rival.merit < leader.merit / 2) return false;
  const Solution refitted = minimise(starting_at(objective, rival.first), leader.solution.couplings, 20);
  return refitted.misfit > rival.solution.cost() * (1.2 + 9 / spare_samples(objective, rival.first));
}

}  // namespace

TrustedFit best_trusted_fit(const Objective& objective, const std::vector<Couplings>& starts, Precision precision,
                            int threads) {
  std::vector<TrustedFit> fits(starts.size());
  for_each_index(starts.size(), threads, [&](std::size_t i) { fits[i] = settle(objective, starts[i], precision); });
  std::ranges::stable_sort(fits, std::greater(), &TrustedFit::merit);
  const TrustedFit* leader = &fits.front();
  for (const TrustedFit& rival : fits) {
    if (overturns(objective, rival, *leader)) leader = &rival;
  }
  return *leader;
}

}  // namespace lcse
