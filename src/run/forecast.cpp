#include "run/forecast.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lcse {
namespace {

/// Orders that take fewer seconds show only the fixed costs.
constexpr double telling_seconds = 2e-3;

/// The seconds that a stage has left, if it was expected to take `expected` and is still going after `spent`. The
/// longer it lasts the longer it is likely to last, so its total passes smoothly from the expected one to 1.2 times
/// `spent`.
double rest_of_stage(double expected, double spent) {
  return std::pow(std::pow(expected, 4) + std::pow(1.2 * spent, 4), 0.25) - spent;
}

/// The part of the usual work that an order has. The last two orders of the susceptibility and of the correlators need
/// less than whole matrices of weights.
double share_of_work(int order, const Orders& wanted) {
  const int top = highest_order(wanted);
  const bool ends_cheaply = wanted.susceptibility == top || wanted.structure_factor == top;
  return ends_cheaply && order >= top - 1 ? 1.0 / 3 : 1;
}

/// The factor between the usual work of an order and of the last but one, since odd and even orders differ on a
/// bipartite lattice. Two such factors are averaged if there are two.
std::optional<double> growth_over_two_orders(const Timings& timings, int last, const Orders& wanted) {
  for (const int span : {4, 2}) {
    const double earlier = timings.of_order(last - span);
    if (earlier < telling_seconds) continue;
    return std::max(2.0, std::pow(timings.of_order(last) / share_of_work(last, wanted) / earlier, 2.0 / span));
  }
  return std::nullopt;
}

}  // namespace

std::optional<double> time_left(const Timings& timings, const Position& at, const Orders& wanted, StepPace pace) {
  const std::optional<double> growth = growth_over_two_orders(timings, at.order - 1, wanted);
  if (!growth) return std::nullopt;
  double left = 0;
  for (std::size_t i = 0; i < stage_names.size(); ++i) {
    const auto stage = static_cast<Stage>(i);
    const double expected = *growth * share_of_work(at.order, wanted) * timings.of(at.order - 2, stage);
    const double spent = timings.of(at.order, stage);
    // The stages before the lattice sums take turns, each many times. Those sums are mostly one long step.
    const bool last = at.stage == Stage::embed;
    if (stage == at.stage) {
      left += last && pace.spent + pace.left > expected / 2 ? pace.left
                                                            : std::max(pace.left, rest_of_stage(expected, spent));
    } else if (spent < expected / 4 || !(last || stage == Stage::graphs)) {
      left += rest_of_stage(expected, spent);
    }
  }
  double cost = timings.of_order(at.order) + left;
  double cost_before = timings.of_order(at.order - 1);
  for (int order = at.order + 1; order <= highest_order(wanted); ++order) {
    cost_before = std::exchange(cost, std::max(cost, *growth * share_of_work(order, wanted) * cost_before));
    left += cost;
  }
  return left;
}

StepPace Countdown::pace(double now, const Position& at) {
  if (at.table != step_start_.table || at.order != step_start_.order || at.done < step_start_.done) {
    step_start_ = at;
    step_start_time_ = now;
  }
  // The first few items say little, since the heaviest often come first.
  const auto done = static_cast<double>(at.done - step_start_.done);
  if (50 * done <= static_cast<double>(at.items - step_start_.done)) return {};
  const double spent = now - step_start_time_;
  return {spent, spent * static_cast<double>(at.items - at.done) / done};
}

std::optional<double> Countdown::update(double now, const Timings& timings, const Position& at, const Orders& wanted) {
  constexpr double least = 0.1;
  const double passed = now - std::exchange(last_update_, now);
  const std::optional<double> estimate = time_left(timings, at, wanted, pace(now, at));
  if (!estimate) return shown_;
  const double counted_down = std::max(least, shown_.value_or(*estimate + passed) - passed);
  // It takes about this long to follow a change: longer as the run goes on, and shorter again towards its end.
  const double inertia = std::max(0.5, std::min(now, counted_down) / 3);
  shown_ = counted_down * std::pow(std::max(least, *estimate) / counted_down, -std::expm1(-passed / inertia));
  return shown_;
}

}  // namespace lcse
