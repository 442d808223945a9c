#include "run/trial.hpp"

#include <algorithm>
#include <cmath>
#include <ctime>

#include "model/results.hpp"
#include "routes/one_coupling/split.hpp"

namespace lcse {
namespace {

// As measured on the triangular, square and fcc lattices at orders 9 to 14.
constexpr double time_acceleration = 1.1;
constexpr double memory_acceleration = 1.03;
constexpr double least_bytes_per_table_byte = 1.5;
constexpr double bytes_per_thread = 1.5e6;
constexpr double results_file_bytes = 8e6;

constexpr double largest_growth = 16;

/// Time on all cores together, which other programs on the machine do not disturb.
double core_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

/// Odd and even orders differ on a bipartite lattice. With one coupling it matters more that every third order moves
/// the split between traces and multigraphs, which makes the tables jump.
int period_of(const Job& job) {
  const int top = highest_order(job.orders);
  const auto has_pairs = [&](const SeriesKind& kind) { return kind.by_pairs && job.orders.*kind.order; };
  if (job.trace_loops || std::ranges::any_of(series_kinds, has_pairs)) return 2;
  return TraceSplit(job.model, Adjacency(job.model.lattice), {top}, std::nullopt).traced(top) > 0 ? 3 : 2;
}

}  // namespace

double extrapolate(std::vector<double> costs, int order, double acceleration, int period) {
  if (order < std::ssize(costs)) return costs[order];
  const auto earlier = [&](int orders) { return costs[costs.size() - orders]; };
  if (std::ssize(costs) <= period || earlier(period + 1) <= 0) return costs.back();
  double growth = std::clamp(std::pow(costs.back() / earlier(period + 1), 1.0 / period), 1.0, largest_growth);
  while (std::ssize(costs) <= order) {
    growth = std::min(1 + (growth - 1) * acceleration, largest_growth);
    costs.push_back(earlier(period) * std::pow(growth, period));
  }
  return costs.back();
}

Trial::Trial(const Job& job, int threads, Budget budget, const Expander& expansion)
    : job_(job),
      expansion_(expansion),
      top_order_(highest_order(job.orders)),
      period_(period_of(job)),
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
  const double tables = extrapolate(table_bytes_, top_order_, memory_acceleration, period_);
  // With many couplings the polynomials take several times the room of the tables that they come from.
  const double per_table_byte =
      std::max(least_bytes_per_table_byte, (working_bytes_ - fixed) / std::max(table_bytes(), 1e6));
  return memory_at_start_ + results_file_bytes + fixed + (per_table_byte - 1 + 1.0 / sharers) * tables;
}

double Trial::final_seconds(Stage stage) const {
  std::vector<double> costs(order() + 1);
  for (int known = 1; known <= order(); ++known) costs[known] = core_seconds_.rows()[known][static_cast<int>(stage)];
  double seconds = 0;
  for (int each = 1; each <= top_order_; ++each) seconds += extrapolate(costs, each, time_acceleration, period_);
  return seconds;
}

}  // namespace lcse
