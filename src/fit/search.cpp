// Descents from seeded random starts on a condensed curve, of which the best are finished on the whole one.
#include "fit/search.hpp"

#include <cmath>
#include <random>

#include "fit/minimise.hpp"
#include "fit/trusted_range.hpp"
#include "support/threads.hpp"

namespace lcse {
namespace {

constexpr std::size_t coarse_points = 40;
constexpr std::size_t most_candidates = 40;
constexpr std::size_t most_minima = 10;

int default_starts(const Objective& objective) {
  const auto free = static_cast<double>(objective.constraints.free().size());
  // A descent takes some 40 * (free + 3) evaluations, and the approximants cost as much as 6000 terms of the series.
  const double affordable = 1e8 / ((free + 3) * (static_cast<double>(objective.model->series().size()) + 6000));
  return free == 0 ? 1 : static_cast<int>(std::clamp(std::min(8 + 32 * free * free, affordable), 40.0, 600.0));
}

/// The free coupling in which two solutions differ most, and that difference in natural steps.
std::pair<int, double> widest_gap(const Objective& objective, const Couplings& a, const Couplings& b) {
  std::pair<int, double> widest{0, 0.0};
  for (const int coupling : objective.constraints.free()) {
    const double gap = std::abs(a[coupling] - b[coupling]) / objective.natural_step(a, coupling);
    if (gap > widest.second) widest = {coupling, gap};
  }
  return widest;
}

/// Whether the floor of the valley rises on the way from one solution to a better one.
bool ridge_between(const Objective& objective, const Solution& worse, const Solution& better) {
  const int coupling = widest_gap(objective, worse.couplings, better.couplings).first;
  // Smaller rises are lost in the noise, or come from a change in the approximants that make up the median.
  const double ripple =
      0.05 * worse.misfit / static_cast<double>(objective.samples.size()) + std::min(worse.doubt, worse.misfit) / 8;
  return std::ranges::any_of(std::array{0.5, 0.25, 0.1, 0.75}, [&](double part) {
    Couplings between = worse.couplings;
    add_scaled(between, -part, worse.couplings);
    add_scaled(between, part, better.couplings);
    return minimise_holding(objective, coupling, between, 25).misfit > worse.misfit + ripple;
  });
}

/// Leaves out the candidates that are far worse than the best, or lie in the valley of a better one.
std::vector<Solution> distinct_minima(const Objective& objective, const std::vector<Solution>& candidates,
                                      int threads) {
  const double best = candidates.front().cost();
  const double signal = signal_of(objective.samples);
  const double worst = std::max(9 * best, best + 1e-4 * signal);
  std::vector<Solution> minima;
  for (const Solution& candidate : candidates) {
    if (candidate.cost() > worst || minima.size() == most_minima) break;
    // Where the spread outweighs the residuals, a minimum is a feature of the approximants.
    if (!minima.empty() && candidate.doubt > std::max({2 * candidate.misfit, 2 * best, 1e-6 * signal})) continue;
    std::vector<char> apart(minima.size());
    for_each_index(minima.size(), threads, [&](std::size_t i) {
      apart[i] = static_cast<char>(ridge_between(objective, candidate, minima[i]));
    });
    if (std::ranges::count(apart, 0) == 0) minima.push_back(candidate);
  }
  return minima;
}

}  // namespace

Search::Search(const Objective& objective, std::optional<int> starts, int threads)
    : objective_(objective),
      interchanges_(objective.model->series(), objective.model->scale().couplings()),
      start_count_(starts.value_or(default_starts(objective))),
      threads_(threads) {}

Objective Search::objective_on(SampleView samples, Screening screening) const {
  Objective objective = objective_;
  objective.samples = samples;
  objective.screening = screening;
  return objective;
}

std::vector<Couplings> Search::starts(Range energies) const {
  const EnergyScale& scale = objective_.model->scale();
  std::mt19937 generator(1);  // the same data must give the same fit
  const auto uniform = [&] { return (static_cast<double>(generator()) + 0.5) / 4294967296.0; };
  std::vector<Couplings> all = known_;
  for (int i = 0; i < start_count_; ++i) {
    // Real materials have one or two strong couplings more often than many equal ones, so every other start has too.
    Couplings couplings(scale.couplings());
    for (double& coupling : couplings) {
      const double sign = uniform() < 0.6 ? 1 : -1;
      coupling = sign * std::pow(uniform(), 1 + i % 2);
    }
    const double energy = energies.lowest * std::pow(energies.highest / energies.lowest, uniform());
    const double factor = scale(couplings) > 0 ? energy / scale(couplings) : 0;
    for (double& coupling : couplings) coupling *= factor;
    all.push_back(objective_.constraints.nearest(couplings));
  }
  return all;
}

std::vector<Solution> Search::descend_from(const std::vector<Couplings>& starts, const Objective& objective,
                                           std::size_t keep) const {
  std::vector<Solution> ends(starts.size());
  for_each_index(starts.size(), threads_, [&](std::size_t i) {
    ends[i] = minimise(objective, starts[i], 60);
    ends[i].couplings = interchanges_.standard_form(ends[i].couplings, objective.constraints);
  });
  std::ranges::stable_sort(ends, {}, &Solution::cost);
  std::vector<Solution> kept;
  for (Solution& end : ends) {
    const auto is_close = [&](const Solution& better) {
      return widest_gap(objective, better.couplings, end.couplings).second < 0.02;
    };
    if (kept.size() < keep && std::ranges::none_of(kept, is_close)) kept.push_back(std::move(end));
  }
  return kept;
}

double Search::lowest_temperature(SampleView samples, double tolerance, double scatter) {
  const Samples coarse = condensed(samples, coarse_points * 3 / 2);
  const Range energies{samples.front().temperature / 3, samples.back().temperature};
  const TrustedFit best =
      best_trusted_fit(objective_on(coarse, Screening::off), starts(energies), {tolerance, scatter}, threads_);
  known_ = {best.solution.couplings};
  return objective_.model->at(best.solution.couplings).trusted_temperature(tolerance);
}

std::vector<Solution> Search::minima(SampleView samples) {
  const Samples coarse = condensed(samples, std::max(coarse_points, 2 * objective_.parameters()));
  const double lowest = samples.front().temperature;
  Range energies{lowest / 10, 3 * lowest};
  if (!known_.empty()) {
    const double energy = std::max(objective_.model->scale()(known_.front()), lowest / 100);
    energies = {energy / 2, 2.5 * energy};
  }
  const Objective objective = objective_on(coarse, Screening::off);
  const std::vector<Solution> candidates = descend_from(starts(energies), objective, most_candidates);
  const double worst = 16 * candidates.front().cost() + 4e-4 * signal_of(coarse);
  known_.clear();
  for (const Solution& candidate : candidates) {
    if (candidate.cost() <= worst) known_.push_back(candidate.couplings);
  }
  return refined_minima(samples);
}

std::vector<Solution> Search::refined_minima(SampleView samples) const {
  const Objective objective = objective_on(samples, Screening::on);
  return distinct_minima(objective, descend_from(known_, objective, most_candidates), threads_);
}

}  // namespace lcse
