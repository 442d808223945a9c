// Descents from seeded random starts on a few samples, of which the best are finished on them all.
#include "fit/search.hpp"

#include <cmath>
#include <random>

#include "fit/minimise.hpp"
#include "fit/trusted_range.hpp"
#include "support/threads.hpp"

namespace lcse {
namespace {

constexpr std::size_t coarse_samples = 40;
constexpr std::size_t most_minima = 10;

std::size_t free_couplings(const Objective& objective) {
  return std::ranges::count_if(objective.constraints.free(), [&](int parameter) {
    return objective.problem->parameters[parameter].role == Role::coupling;
  });
}

/// How many descents a round can afford. One takes some 40 * (free + 3) evaluations.
double affordable_descents(const Objective& objective) {
  const double budget = free_couplings(objective) <= 2 ? 1.5e7 : 1e8;
  return budget / ((static_cast<double>(objective.constraints.free().size()) + 3) * objective.cost());
}

int default_starts(const Objective& objective) {
  const auto free = static_cast<double>(free_couplings(objective));
  if (free == 0) return 1;
  const double wanted = free == 1 ? 24 : 8 + 32 * free * free;
  return static_cast<int>(std::min({wanted, std::max(affordable_descents(objective), 10 * free), 600.0}));
}

std::size_t most_candidates(const Objective& objective) {
  return static_cast<std::size_t>(std::clamp(affordable_descents(objective), 8.0, 40.0));
}

/// Whether the floor of the valley rises on the way from one solution to a better one.
bool ridge_between(const Objective& objective, const Solution& worse, const Solution& better) {
  const int parameter = widest_gap(objective, worse.parameters, better.parameters).first;
  // Smaller rises are lost in the noise, or come from a change in the approximants that make up the median.
  const double ripple =
      0.05 * worse.misfit / static_cast<double>(objective.samples()) + std::min(worse.doubt, worse.misfit) / 8;
  return std::ranges::any_of(std::array{0.5, 0.25, 0.1, 0.75}, [&](double part) {
    Couplings between = worse.parameters;
    add_scaled(between, -part, worse.parameters);
    add_scaled(between, part, better.parameters);
    return minimise_holding(objective, parameter, between, 25).misfit > worse.misfit + ripple;
  });
}

/// The susceptibilities alone, if there are other curves too and they are quicker. They fix the scale of the couplings.
std::optional<Objective> quick_part_of(Objective objective) {
  const double whole_cost = objective.cost();
  std::erase_if(objective.parts, [&](const Part& part) {
    return objective.problem->curves[part.curve].kind != CurveKind::susceptibility;
  });
  if (objective.samples() < objective.unknowns() + 10 || objective.cost() > whole_cost / 3) return std::nullopt;
  return objective;
}

}  // namespace

Search::Search(const Objective& offered, std::optional<int> starts, int threads)
    : interchanges_(offered), start_count_(starts), threads_(threads) {}

std::vector<Couplings> Search::starts(const Objective& coarse, Range energies) const {
  const Problem& problem = *coarse.problem;
  std::mt19937 generator(1);  // the same data must give the same fit
  const auto uniform = [&] { return (static_cast<double>(generator()) + 0.5) / 4294967296.0; };
  std::vector<Couplings> all = known_;
  const int count = start_count_.value_or(default_starts(coarse));
  for (int i = 0; i < count; ++i) {
    Couplings parameters = known_.empty() ? problem.guess : known_.front();
    if (problem.slots.mean_field) parameters[*problem.slots.mean_field] = 0;
    const std::span couplings(parameters.data(), problem.scale.couplings());
    // Real materials have one or two strong couplings more often than many equal ones, so every other start has too.
    for (double& coupling : couplings) {
      const double sign = couplings.size() == 1 ? (i % 3 == 1 ? -1 : 1) : uniform() < 0.6 ? 1 : -1;
      coupling = sign * std::pow(uniform(), 1 + i % 2);
    }
    const double energy = energies.lowest * std::pow(energies.highest / energies.lowest, (i + uniform()) / count);
    const double factor = problem.energy(parameters) > 0 ? energy / problem.energy(parameters) : 0;
    for (double& coupling : couplings) coupling *= factor;
    all.push_back(coarse.constraints.nearest(parameters));
  }
  return all;
}

std::vector<Solution> Search::descend_from(const std::vector<Couplings>& starts, const Objective& objective) const {
  std::vector<Solution> ends(starts.size());
  for_each_index(starts.size(), threads_, [&](std::size_t i) {
    ends[i] = minimise(objective, starts[i], 60);
    ends[i].parameters = interchanges_.standard_form(ends[i].parameters, objective.constraints);
  });
  std::ranges::stable_sort(ends, {}, &Solution::cost);
  std::vector<Solution> kept;
  for (Solution& end : ends) {
    const auto is_close = [&](const Solution& better) {
      return widest_gap(objective, better.parameters, end.parameters).second < same_place;
    };
    if (std::ranges::none_of(kept, is_close)) kept.push_back(std::move(end));
  }
  return kept;
}

void Search::keep(const std::vector<Solution>& candidates, const Objective& objective) {
  const double worst = 16 * candidates.front().cost() + 4e-4 * objective.signal();
  known_.clear();
  for (const Solution& candidate : candidates) {
    if (candidate.cost() > worst || known_.size() == most_candidates(objective)) break;
    known_.push_back(candidate.parameters);
  }
}

Couplings Search::best_in_own_range(const Objective& offered) {
  const Objective coarse = offered.coarse(coarse_samples * 3 / 2);
  double hottest = 0;
  for (const Part& part : offered.parts) hottest = std::max(hottest, part.samples.back().temperature);
  const Range energies{offered.lowest_temperature() / 3, 2 * hottest};
  known_.clear();
  if (const std::optional<Objective> quick = quick_part_of(coarse)) {
    known_ = best_trusted_fits(*quick, starts(*quick, energies), threads_);
    known_.resize(std::min(known_.size(), most_candidates(coarse)));
  }
  known_ = best_trusted_fits(coarse, starts(coarse, energies), threads_);
  known_.resize(std::min(known_.size(), most_candidates(coarse) / 4 + 2));
  return known_.front();
}

Couplings Search::best_from_known(const Objective& offered) {
  const Problem& problem = *offered.problem;
  known_.resize(std::min<std::size_t>(known_.size(), 3));
  for (const double ratio : {1.5, 5.0}) {
    Couplings parameters = problem.guess;
    for (std::size_t i = 0; i < problem.scale.couplings(); ++i) parameters[i] = std::abs(known_.front()[i]);
    const double factor = ratio * offered.parts.front().samples.back().temperature / problem.energy(parameters);
    for (std::size_t i = 0; i < problem.scale.couplings(); ++i) parameters[i] *= factor;
    if (std::isfinite(factor)) known_.push_back(offered.constraints.nearest(parameters));
  }
  known_ = best_trusted_fits(offered.coarse(coarse_samples), known_, threads_);
  known_.resize(std::min<std::size_t>(known_.size(), 3));
  return known_.front();
}

void Search::explore(const Objective& objective) {
  const Objective coarse = objective.coarse(std::max(coarse_samples, 2 * objective.unknowns()));
  const double lowest = objective.lowest_temperature();
  const double energy = std::max(objective.problem->energy(known_.front()), lowest / 100);
  keep(descend_from(starts(coarse, {energy / 2, 2.5 * energy}), coarse), coarse);
}

std::optional<Couplings> Search::weaker_rival(const Objective& objective, const Solution& best) {
  const Objective coarse = objective.coarse(std::max(coarse_samples, 2 * objective.unknowns()));
  const double energy = objective.problem->energy(best.parameters);
  if (!(energy > 0)) return std::nullopt;
  std::vector<Couplings> weak = starts(coarse, {energy / 100, energy / 10});
  weak.erase(weak.begin(), weak.begin() + std::ssize(known_));
  weak.resize(std::min<std::size_t>(weak.size(), 8));
  const Solution rival = minimise(objective, descend_from(weak, coarse).front().parameters, 20);
  if (!(rival.cost() < best.cost()) || objective.problem->energy(rival.parameters) > energy / 5) return std::nullopt;
  known_ = {rival.parameters};
  return rival.parameters;
}

std::vector<Solution> Search::refine(const Objective& objective) {
  // Most of the way is covered without screening.
  Objective unscreened = objective;
  unscreened.screening = Screening::off;
  keep(descend_from(known_, unscreened), objective);
  std::vector<Solution> ends = descend_from(known_, objective);
  keep(ends, objective);
  return ends;
}

std::vector<Solution> Search::distinct_minima(const Objective& objective,
                                              const std::vector<Solution>& candidates) const {
  const double best = candidates.front().cost();
  const double signal = objective.signal();
  // Of one curve even poor minima are listed, since a small fault in it could favour them. Several curves rule them
  // out.
  const double worst = objective.parts.size() == 1
                           ? std::max(9 * best, best + 1e-4 * signal)
                           : best + 50 * std::max(1.0, best / static_cast<double>(objective.samples()));
  std::vector<Solution> minima;
  for (const Solution& candidate : candidates) {
    if (candidate.cost() > worst || minima.size() == most_minima) break;
    // Where the spread outweighs the residuals, a minimum is a feature of the approximants.
    if (!minima.empty() && candidate.doubt > std::max({2 * candidate.misfit, 2 * best, 1e-6 * signal})) continue;
    std::vector<char> apart(minima.size());
    for_each_index(minima.size(), threads_, [&](std::size_t i) {
      apart[i] = static_cast<char>(ridge_between(objective, candidate, minima[i]));
    });
    if (std::ranges::count(apart, 0) == 0) minima.push_back(candidate);
  }
  return minima;
}

}  // namespace lcse
