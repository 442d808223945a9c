#include "fit/stages.hpp"

#include "fit/advice.hpp"
#include "fit/alternatives.hpp"
#include "fit/minimise.hpp"
#include "fit/trend.hpp"
#include "fit/trusted_range.hpp"

namespace lcse {
namespace {

/// While it is unknown whether a background is there, it may be this many times larger than is usual.
constexpr double search_leeway = 3;

/// Points count as cold below this fraction of the strongest bond's energy.
constexpr double cold_fraction = 0.15;

/// Whether a range has moved enough to be worth a new fit. After the first round it may only shrink.
bool differs(const Objective& now, const Objective& wanted, bool may_grow) {
  if (!std::ranges::equal(now.parts, wanted.parts, {}, &Part::curve, &Part::curve)) {
    return may_grow || wanted.parts.size() <= now.parts.size();
  }
  for (std::size_t p = 0; p < now.parts.size(); ++p) {
    const Samples& before = now.parts[p].samples;
    const Samples& after = wanted.parts[p].samples;
    const double shrinkage = against_temperature(now.problem->curves[now.parts[p].curve].kind)
                                 ? after.front().temperature / before.front().temperature
                                 : static_cast<double>(before.size()) / static_cast<double>(after.size());
    if (shrinkage >= 1.05 || (shrinkage <= 0.96 && may_grow)) return true;
  }
  return false;
}

}  // namespace

Stages::Stages(const Problem& problem, const FitSettings& settings)
    : threads_(settings.threads),
      offer_(offer_samples(problem)),
      objective_(offer_.objective),
      search_(objective_, settings.starts, settings.threads) {
  objective_.select(problem.widest_selection(), search_leeway);
  for (std::size_t i = 0; i < problem.amplitudes.size(); ++i) {
    if (problem.amplitudes[i].asked_for) objective_.widths[i] *= search_leeway / adopted_leeway;
  }
}

Objective Stages::offered() const {
  Objective whole = objective_;
  whole.parts = offer_.objective.parts;
  for (const Part& part : objective_.parts)
    std::ranges::find(whole.parts, part.curve, &Part::curve)->noise = part.noise;
  return whole;
}

void Stages::refine() {
  candidates_ = search_.refine(objective_);
  if (candidates_.front().misfit == infinity) {
    throw FitError("the series cannot be summed at any couplings allowed",
                   {Remedy::fix, Remedy::bound, Remedy::lowest_temperature});
  }
}

void Stages::weigh_curves() {
  measure_noise(objective_, best(), threads_);
  discord_ = reconcile(objective_, best(), threads_);
}

void Stages::start_from(const Couplings& parameters) {
  objective_ = trusted_range(offered(), parameters).objective;
  refine();
  follow_range();
}

/// A fit at a fixed range may find better couplings, which move the range; a few rounds settle that. It does not follow
/// them to a handful of points, where anything fits.
void Stages::follow_range() {
  for (int round = 0; round < 3; ++round) {
    const Objective whole = offered();
    const Objective wanted = trusted_range(whole, best()).objective;
    if (!differs(objective_, wanted, round == 0) || (is_narrow(wanted, whole) && !is_narrow(objective_, whole))) return;
    objective_ = wanted;
    refine();
  }
}

/// The cold points must lie far below the couplings, and must not contradict the hot ones. They do if the magnet itself
/// keeps some free spins, or if the impurities are not free.
bool Stages::cold_points_hold() const {
  const Problem& problem = *objective_.problem;
  bool any = false;
  for (std::size_t i = 0; i < problem.curves.size(); ++i) {
    for (const CurveTerm& term : problem.models[i].terms) {
      if (!problem.amplitudes[term.amplitude].from_cold_points) continue;
      if (problem.curves[i].samples.front().temperature > cold_fraction * problem.energy(best())) return false;
      any = true;
    }
  }
  if (!any) return true;
  Objective hot = objective_;
  hot.cold_points = false;
  const Solution without = minimise(hot, best(), 20);
  return candidates_.front().misfit - without.misfit < 12 * std::max(residual_variance(hot, without), 1.0);
}

void Stages::search_with_range() {
  start_from(search_.best_in_own_range(offered()));
  // Strong couplings can win by declaring all cold points out of reach, a few of which a transition has spoilt.
  if (objective_.lowest_temperature() < 4 * offer_.objective.lowest_temperature()) return;
  if (const std::optional<Couplings> rival = search_.weaker_rival(objective_, candidates_.front())) start_from(*rival);
}

void Stages::find_range() {
  search_with_range();
  if (cold_points_hold()) return;
  objective_.cold_points = false;
  refine();
  follow_range();
}

void Stages::stop_above_trends() {
  bool moved = false;
  for (std::size_t p = 0; p < objective_.parts.size(); ++p) {
    const std::size_t index = objective_.parts[p].curve;
    const Curve& curve = objective_.problem->curves[index];
    if (!against_temperature(curve.kind) || curve.t_min) continue;
    if (const std::optional<double> end = end_of_trend(objective_.only(p), best())) {
      moved = offer_.raise_floor(index, *end, ColdLimit::residuals) || moved;
    }
  }
  // The points that are now left out may have misled the first search.
  if (moved) search_with_range();
}

void Stages::reach_ground_state() {
  search_.explore(objective_);
  refine();
  objective_.to_ground_state = true;
  objective_.cold_points = false;  // they are fitted now
  start_from(search_.best_from_known(offered()));
}

bool Stages::stay_above(Estimate ordering_temperature) {
  const double floor = 1.05 * ordering_temperature.value + ordering_temperature.spread;
  bool moved = false;
  for (const Part& part : objective_.parts) {
    const Curve& curve = objective_.problem->curves[part.curve];
    if (!against_temperature(curve.kind) || curve.t_min || part.samples.front().temperature >= floor) continue;
    moved = offer_.raise_floor(part.curve, floor, ColdLimit::ordering) || moved;
  }
  if (moved) start_from(Couplings(best()));
  return moved;
}

std::vector<Couplings> Stages::leading_candidates() const {
  std::vector<Couplings> starts;
  for (const Solution& candidate : candidates_) {
    if (starts.size() == 4 || candidate.cost() > 2 * candidates_.front().cost() + 50) break;
    starts.push_back(candidate.parameters);
  }
  return starts;
}

void Stages::choose_backgrounds() {
  weigh_curves();
  const std::vector<Couplings> widest_ends = leading_candidates();
  Objective widest = objective_;
  objective_.select(choose_terms(widest, widest_ends, threads_), adopted_leeway);
  if (!objective_.to_ground_state) search_.explore(objective_);
  refine();
  // The search may have found a better valley, which needs other backgrounds.
  if (widest_gap(objective_, best(), widest_ends.front()).second > 5 * same_place) {
    std::vector<Couplings> starts = leading_candidates();
    starts.insert(starts.end(), widest_ends.begin(), widest_ends.end());
    objective_.select(choose_terms(widest, starts, threads_), adopted_leeway);
    refine();
  }
  follow_range();
}

std::vector<Solution> Stages::finish() {
  weigh_curves();
  refine();
  return search_.distinct_minima(objective_, candidates_);
}

}  // namespace lcse
