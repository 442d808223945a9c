// The couplings decide how far down the forward model holds, and that range decides the couplings. So each descent
// alternates between the two, and its end is ranked by a score that compares different ranges.
#include "fit/search/search.hpp"

#include <cmath>
#include <random>

#include "fit/likelihood/evidence.hpp"
#include "fit/search/minimise.hpp"
#include "support/threads.hpp"

namespace lcse {
namespace {

constexpr int rounds = 5;
constexpr int iterations_in_round = 6;
constexpr std::size_t most_minima = 10;

std::size_t free_couplings(const Objective& objective) {
  const auto is_energy = [&](int i) { return objective.problem->parameters[i].is_energy(); };
  return std::ranges::count_if(objective.constraints.free(), is_energy);
}

/// How many descents the work allows, within these limits. One takes about 15 iterations.
std::size_t affordable(const Objective& objective, double least, double most) {
  const double work =
      thresholds::search_work * std::pow(std::max(static_cast<double>(free_couplings(objective)) / 2, 1.0), 2);
  const double descent = 15 * (static_cast<double>(objective.constraints.free().size()) + 2) * objective.cost();
  return static_cast<std::size_t>(std::clamp(work / descent, std::min(least, most), most));
}

/// Fewer samples of the curves in which each needs a sum of its own.
Objective coarse_version(Objective objective) {
  for (Part& part : objective.parts) {
    if (!objective.theory(part).method().sums_each_point()) continue;
    const std::size_t count =
        is_scattering(objective.problem->curves[part.curve].kind) ? 60 : 16 / objective.parts.size() + 4;
    part.samples = thinned(part.samples, count);
    part.offered = part.samples.size();
  }
  return objective;
}

/// The curves that cost least, without an assumed ground state, if that is far quicker and still enough for a fit.
std::optional<Objective> quick_version(const Objective& coarse) {
  Objective quick = coarse;
  quick.quick = true;
  std::erase_if(quick.parts,
                [&](const Part& part) { return quick.theory(part).cost(part.samples) > coarse.cost() / 10; });
  const bool is_enough = quick.samples() >= quick.unknowns() + 10 && quick.cost() < coarse.cost() / 3;
  return is_enough ? std::optional(quick) : std::nullopt;
}

/// Random couplings, with the strongest from a third of the lowest temperature to twice the highest.
std::vector<Candidate> random_starts(const Objective& coarse, std::size_t count) {
  const Problem& problem = *coarse.problem;
  std::mt19937 generator(1);  // the same data must give the same fit
  const auto uniform = [&] { return (static_cast<double>(generator()) + 0.5) / 4294967296.0; };
  const double lowest = coarse.lowest_temperature() / 3;
  double highest = 0;
  for (const Part& part : coarse.parts)
    highest = std::max(highest, part.samples.empty() ? 0 : 2 * part.samples[0].temperature);
  std::vector<Candidate> starts(count, {coarse, {problem.guess}});
  for (std::size_t i = 0; i < count; ++i) {
    Couplings& parameters = starts[i].solution.parameters;
    const std::span couplings(parameters.data(), problem.scale.couplings());
    // Real materials have one or two strong couplings more often than many equal ones, so every other start has too.
    for (int c = 0; c < std::ssize(couplings); ++c) {
      const bool is_positive = c == 0 ? i % 3 != 1 : uniform() < 0.6;
      couplings[c] = (is_positive ? 1 : -1) * std::pow(uniform(), 1 + i / 2 % 2) * problem.step_of(problem.guess, c, 1);
    }
    const double energy =
        lowest * std::pow(highest / lowest, (static_cast<double>(i) + uniform()) / static_cast<double>(count));
    const double factor = problem.scale(parameters) > 0 ? energy / problem.scale(parameters) : 0;
    for (double& coupling : couplings) coupling *= factor;
    parameters = coarse.constraints.nearest(parameters);
    Selection selection;
    for (const Choice& choice : problem.choices) selection.push_back(choice.in_search[i % 2]);
    starts[i].objective.select(selection);
  }
  return starts;
}

/// The search does not estimate the smooth errors. Instead it takes chi-squared as Student's distribution would, for
/// errors whose common scale is uncertain.
double rough_score(const Objective& objective, const Solution& solution) {
  const auto count = static_cast<double>(objective.samples());
  return count * std::log1p(solution.chi_squared / count) + solution.occam + objective.penalty();
}

/// One round of a descent.
Candidate descend(Objective coarse, const Candidate& start) {
  coarse.select(start.objective.selection);
  const Screening screening = coarse.is_cheap() ? Screening::on : Screening::off;
  Objective weighed =
      start.score < infinity ? start.objective : coarse.weighed_at(start.solution.parameters, screening);
  const Couplings end = minimise(weighed, start.solution.parameters, iterations_in_round, 0.02).parameters;
  if (start.score < infinity && end == start.solution.parameters) return start;
  weighed = coarse.weighed_at(end, screening);
  const Solution solution = weighed.at(end);
  return {weighed, solution, rough_score(weighed, solution)};
}

Candidate settle(Objective offered, Candidate candidate) {
  Solution& solution = candidate.solution;
  for (int round = 0; round < rounds; ++round) {
    offered.select(candidate.objective.selection);
    for (std::size_t p = 0; round > 0 && p < offered.parts.size(); ++p) {
      offered.parts[p].systematic = candidate.objective.parts[p].systematic;
    }
    const Objective weighed = offered.weighed_at(solution.parameters, Screening::on);
    // Cold points that the search has left out must not pull the start away.
    const bool descends =
        round == 0 && std::ranges::count(candidate.objective.parts, ColdLimit::residuals, &Part::limit) == 0;
    const Solution start = minimise(weighed, solution.parameters, descends ? iterations_in_round : 0, 0.1);
    if (start.chi_squared == infinity) return {weighed, start};
    Linearised linear(weighed, start);
    choose_by_evidence(linear);
    candidate.objective = linear.objective();
    const Couplings before =
        std::exchange(solution, minimise(candidate.objective, start.parameters, 30, 1e-5)).parameters;
    if (round > 0 && weighed.distance(before, solution.parameters) < thresholds::same_place / 10) break;
  }
  candidate.score = candidate.objective.score(solution);
  return candidate;
}

/// The part of a score that comes from the error of the forward model alone.
double score_of_model_errors(Objective objective) {
  const double with_errors = objective.penalty();
  for (Part& part : objective.parts) std::ranges::fill(part.model_errors, 0.0);
  return with_errors - objective.penalty();
}

/// That a series is less sure at some couplings keeps the search from straying, but it is no evidence about the magnet.
/// So among minima that fit the same points equally well, it does not decide which comes first.
void rank_equal_minima(std::vector<Candidate>& candidates) {
  const Candidate best = candidates.front();
  for (Candidate& one : candidates) {
    if (one.score > best.score + thresholds::significant || one.objective.samples() != best.objective.samples())
      continue;
    const double handicap = score_of_model_errors(one.objective) - score_of_model_errors(best.objective);
    one.score = std::max(one.score - std::max(handicap, 0.0), best.score - thresholds::significant / 2);
  }
  std::ranges::stable_sort(candidates, {}, &Candidate::score);
}

}  // namespace

Search::Search(const Objective& offered, std::optional<int> starts, int threads)
    : interchanges_(offered), starts_(starts), threads_(threads) {}

std::vector<Candidate> Search::distinct(std::vector<Candidate> candidates) const {
  std::ranges::stable_sort(candidates, {}, &Candidate::score);
  std::vector<Candidate> kept;
  for (Candidate& one : candidates) {
    one.solution.parameters = interchanges_.standard_form(one.solution.parameters, one.objective.constraints);
    const auto is_close = [&](const Candidate& better) {
      return better.objective.distance(better.solution.parameters, one.solution.parameters) < thresholds::same_place;
    };
    if (std::ranges::none_of(kept, is_close)) kept.push_back(std::move(one));
  }
  return kept;
}

// After each round but the first, the worse third is dropped.
std::vector<Candidate> Search::descend_all(const Objective& coarse, std::vector<Candidate> candidates) const {
  for (Candidate& candidate : candidates) candidate.score = infinity;
  for (int round = 0; round < rounds; ++round) {
    for_each_index(candidates.size(), threads_, [&](std::size_t i) { candidates[i] = descend(coarse, candidates[i]); });
    candidates = distinct(std::move(candidates));
    const std::size_t keep = std::min(candidates.size(), std::max(most_minima, candidates.size() * 2 / 3));
    if (round > 0) candidates.erase(candidates.begin() + static_cast<std::ptrdiff_t>(keep), candidates.end());
  }
  return candidates;
}

std::vector<Candidate> Search::explore(const Objective& offered) const {
  const Objective coarse = coarse_version(offered);
  const auto free = static_cast<double>(free_couplings(offered));
  const double wanted = std::clamp(thresholds::starts_factor * free * free, free > 0 ? 24.0 : 2.0, 600.0);
  const auto count_for = [&](const Objective& objective) {
    return starts_ ? static_cast<std::size_t>(*starts_) : affordable(objective, 6 + 6 * free, wanted);
  };
  const std::optional<Objective> quick = quick_version(coarse);
  if (!quick) return descend_all(coarse, random_starts(coarse, count_for(coarse)));
  // The slow curves start from the best ends for the quick ones, and from a few places of their own.
  std::vector<Candidate> starts = descend_all(*quick, random_starts(*quick, count_for(*quick)));
  const std::size_t count = std::min(starts.size(), affordable(coarse, 2 + 2 * free, wanted));
  starts.erase(starts.begin() + static_cast<std::ptrdiff_t>(count), starts.end());
  std::ranges::move(random_starts(coarse, affordable(coarse, 8, wanted) / 4), std::back_inserter(starts));
  return descend_all(coarse, starts);
}

std::vector<Candidate> Search::refine(const Objective& offered, std::vector<Candidate> candidates) const {
  const std::size_t most = std::min(candidates.size(), affordable(offered, 3, most_minima));
  const double worst = candidates.front().score + thresholds::listed_excess;
  const auto is_poor = [&](const Candidate& one) { return one.score > worst; };
  candidates.erase(std::find_if(candidates.begin(), candidates.begin() + static_cast<std::ptrdiff_t>(most), is_poor),
                   candidates.end());
  for_each_index(candidates.size(), threads_, [&](std::size_t i) { candidates[i] = settle(offered, candidates[i]); });
  candidates = distinct(std::move(candidates));
  if (candidates.front().solution.chi_squared == infinity) {
    throw FitError("the series cannot be summed at any couplings allowed",
                   {Remedy::fix, Remedy::bound, Remedy::lowest_temperature});
  }
  rank_equal_minima(candidates);
  return candidates;
}

}  // namespace lcse
