#include "run/series_choice.hpp"

#include <algorithm>

#include "model/availability.hpp"
#include "model/cluster_size.hpp"

namespace lcse {
namespace {

constexpr int first_series_order = 4;

/// Approximants of longer series lose too many digits in double precision.
constexpr int last_series_order = 20;

/// The first clusters have at most so many sites and states.
constexpr int first_cluster_sites = 4;
constexpr double first_cluster_states = 100;

/// If a field changes M / H of free spins by more than this, the fit gets a method that is exact in the field.
constexpr double noticeable_saturation = 0.01;

bool is_clusters(const SeriesKind& kind) { return kind.order == &Orders::clusters; }

int first_order(const SeriesKind& kind, const FitRequest& request, const Model& model) {
  if (!is_clusters(kind)) {
    int order = request.options.heat_law ? lowest_entropy_order : first_series_order;
    for (const Degrees degrees : request.options.series.pade.approximants) {
      order = std::max(order, degrees.numerator + degrees.denominator + 2);
    }
    return std::min(order, limits::order - 1);
  }
  if (is_solved_whole(model, 1)) return std::min<int>(static_cast<int>(model.lattice.sites.size()), limits::order);
  int sites = first_cluster_sites;
  while (sites > 2 && largest_cluster(model, sites).states > first_cluster_states) --sites;
  return sites;
}

/// Whether the forward model answers for this curve, given only these series.
bool serves(const Orders& orders, const Curve& curve, const Model& model, bool exact_in_field) {
  if (!why_unavailable(model, orders).empty()) return false;
  try {
    const Theory theory(curve, planned_results(model, orders), {});
    return !exact_in_field || theory.method().knows_field();
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

Orders first_orders(const FitRequest& request, const Model& job_model) {
  const Model model = chosen_model(request.options.series, job_model);
  // A molecule is solved whole. Otherwise the series come first, and clusters are the last in the list.
  std::vector<SeriesKind> candidates(series_kinds.begin(), series_kinds.end());
  if (is_solved_whole(model, 1)) std::stable_partition(candidates.begin(), candidates.end(), is_clusters);

  Orders orders;
  const auto add_first_that_serves = [&](const Curve& curve, bool exact_in_field) {
    for (const SeriesKind& kind : candidates) {
      Orders alone;
      alone.*kind.order = first_order(kind, request, model);
      if (!why_unavailable(job_model, alone).empty() || !serves(alone, curve, model, exact_in_field)) continue;
      orders.*kind.order = alone.*kind.order;
      return;
    }
  };
  for (const Curve& curve : fit_data(request, model).curves) {
    add_first_that_serves(curve, false);
    const bool saturates = curve.kind == CurveKind::susceptibility && feels_field(curve, model, noticeable_saturation);
    if (saturates) add_first_that_serves(curve, true);
  }
  if (request.options.heat_law && !orders.clusters) orders.free_energy = first_order(series_kinds[0], request, model);
  check_fit(request, job_model, orders);  // it says why nothing serves a curve
  return orders;
}

bool can_raise(const Model& model, const SeriesKind& kind, int order) {
  Orders next;
  next.*kind.order = order + 1;
  if (order >= last_series_order || !why_unavailable(model, next).empty()) return false;
  return !is_clusters(kind) || !is_solved_whole(model, order);
}

double cost_of_step(const std::vector<Curve>& curves, const Results& results) {
  constexpr std::size_t usual_points = 20;
  double cost = 0;
  for (const Curve& curve : curves) cost += Theory(curve, results, {}).cost(thinned(curve.samples, usual_points));
  return cost;
}

bool has_settled(const Fit& before, const Fit& after) {
  if (after.beyond_reach) return false;
  const std::vector<Unknown> old_unknowns = before.problem->unknowns();
  const std::vector<Unknown> unknowns = after.problem->unknowns();
  // Minima that are equally good may change places.
  return std::ranges::any_of(before.minima, [&](const Minimum& earlier) {
    return earlier.excess < thresholds::significant && std::ranges::all_of(after.free, [&](std::size_t place) {
             if (!unknowns[place].is_of_magnet()) return true;
             const auto same = std::ranges::find(old_unknowns, unknowns[place].name, &Unknown::name);
             if (same == old_unknowns.end()) return false;
             const FittedValue& old = earlier.values[same - old_unknowns.begin()];
             const FittedValue& now = after.minima.front().values[place];
             return std::abs(now.value - old.value) <= now.error / 2 && now.error >= 0.8 * old.error;
           });
  });
}

bool is_precise(const Fit& fit) {
  double largest = 0;
  double error = 0;
  for (std::size_t i = 0; i < fit.problem->scale.couplings(); ++i) {
    largest = std::max(largest, std::abs(fit.minima.front().values[i].value));
    error = std::max(error, fit.minima.front().values[i].error);
  }
  return error <= 0.15 * largest;
}

}  // namespace lcse
