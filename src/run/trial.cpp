#include "run/trial.hpp"

#include <cmath>
#include <ctime>

#include "model/availability.hpp"
#include "model/results.hpp"

namespace lcse {
namespace {

// As measured on the triangular, square and fcc lattices at orders 9 to 14.
constexpr double time_acceleration = 1.1;
constexpr double memory_acceleration = 1.03;
constexpr double least_bytes_per_table_byte = 1.5;
constexpr double bytes_per_thread = 1.5e6;
constexpr double results_file_bytes = 8e6;

// Anisotropic models have no tables of weights, but caches in each process. These grow so much with each order.
constexpr double cache_growth = 4;
constexpr double largest_caches = 1e9;

constexpr double largest_growth = 16;

/// Time on all cores together, which other programs on the machine do not disturb.
double core_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

}  // namespace

double extrapolate(std::vector<double> costs, int order, double acceleration) {
  if (static_cast<std::size_t>(order) < costs.size()) return costs[order];
  const std::size_t last = costs.size() - 1;
  // Each order follows from the last but one, since odd and even orders differ on a bipartite lattice.
  if (last < 2 || costs[last - 2] <= 0) return costs[last];
  double growth = std::clamp(std::sqrt(costs[last] / costs[last - 2]), 1.0, largest_growth);
  while (costs.size() <= static_cast<std::size_t>(order)) {
    growth = std::min(1 + (growth - 1) * acceleration, largest_growth);
    costs.push_back(costs[costs.size() - 2] * growth * growth);
  }
  return costs.back();
}

Trial::Trial(const Job& job, int threads, Budget budget, const Expander& expansion)
    : job_(job),
      expansion_(expansion),
      top_order_(highest_order(job.orders)),
      threads_(threads),
      scheduler_(alone_, {threads}, std::nullopt, stop_),
      runner_(scheduler_, tables_),
      watch_(Seconds(0.05), [this, limit = core_seconds() + budget.core_seconds] {
        if (core_seconds() > limit) stop_.request();
      }) {
  stop_.stop_after(budget.seconds);
}

bool Trial::advance() {
  if (orders_left() == 0) return false;
  Orders orders;
  for (const SeriesKind& kind : series_kinds) {
    const int lowered = (job_.orders.*kind.order).value_or(0) - orders_left() + 1;
    if (lowered > 0) orders.*kind.order = lowered;
  }
  counted_ = core_seconds();
  try {
    expansion_(job_.model, orders, *this, [](const Results& /*results*/) {});
  } catch (const Stopped&) {
    return false;
  }
  count_time(Stage::embed);
  table_bytes_.push_back(static_cast<double>(tables_.peak_memory()));
  working_bytes_ = peak_memory() - memory_at_start_;
  if (order() <= 3) fixed_bytes_ = working_bytes_;
  return true;
}

void Trial::run(const Step& step) {
  runner_.run(step);
  count_time(step.stage);
}

void Trial::count_time(Stage stage) {
  const double now = core_seconds();
  core_seconds_.add(order() + 1, stage, now - std::exchange(counted_, now));
}

double Trial::final_bytes(int sharers) const {
  const double fixed = bytes_per_thread * (threads_ + 1);
  const double tables = extrapolate(table_bytes_, top_order_, memory_acceleration);
  double per_table_byte = least_bytes_per_table_byte;
  double caches = 0;
  if ((job_.orders.free_energy || job_.orders.susceptibility) && !follows_from_heisenberg(job_.model, job_.orders)) {
    caches = std::min(largest_caches, (working_bytes_ - fixed_bytes_) * std::pow(cache_growth, orders_left()));
  } else {
    // With many couplings the polynomials take several times the room of the tables that they come from.
    per_table_byte = std::max(per_table_byte, (working_bytes_ - fixed) / std::max(table_bytes(), 1e6));
  }
  return memory_at_start_ + results_file_bytes + fixed + caches + (per_table_byte - 1 + 1.0 / sharers) * tables;
}

double Trial::final_seconds(Stage stage) const {
  std::vector<double> costs(order() + 1);
  for (int known = 1; known <= order(); ++known) costs[known] = core_seconds_.rows()[known][static_cast<int>(stage)];
  double seconds = 0;
  for (int each = 1; each <= top_order_; ++each) seconds += extrapolate(costs, each, time_acceleration);
  return seconds;
}

}  // namespace lcse
