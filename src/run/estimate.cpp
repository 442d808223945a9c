#include "run/estimate.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "formats/text/units.hpp"
#include "model/cluster_size.hpp"
#include "model/results.hpp"
#include "run/reporter.hpp"
#include "run/trial.hpp"

namespace lcse {
namespace {

// The seconds that a trial may take. A dry run goes on for longer on a busy machine, to get as far as on an idle one.
constexpr double dry_run_budget = 5;
constexpr double busy_dry_run_budget = 30;
constexpr double check_budget = 2;

/// Smaller tables do not show how they will grow.
constexpr double telling_table_bytes = 200e3;

/// The factor by which an estimate of memory may be wrong for each order that it extrapolates.
constexpr double error_per_order = 1.5;

/// A job is refused if it needs this many times the memory that there is, and warned of within that factor.
constexpr double refusal_factor = 1.5;

/// Whether the job fits so surely that more orders would be a waste. The last three would be a noticeable one.
bool surely_fits(const Trial& trial, const Resources& resources) {
  if (trial.table_bytes() < telling_table_bytes) return trial.orders_left() <= 3;
  return trial.final_bytes(resources.sharers) * std::pow(error_per_order, trial.orders_left()) < resources.memory;
}

/// Runs the trial until `enough` says so, or another order would itself strain the memory.
template <class Enough>
void run_trial(Trial& trial, double available, const Enough& enough) {
  const double at_start = peak_memory();
  while (!enough() && 8 * (peak_memory() - at_start) < available && trial.advance()) continue;
}

std::string describe_shortage(double needed, const Resources& resources) {
  return fmt::format("about {} of memory{}, and {} is available", format_bytes(needed),
                     resources.threads.size() > 1 ? " on each rank" : "", format_bytes(resources.memory));
}

std::string estimated_time(const Trial& trial, const Resources& resources) {
  double seconds = 0;
  for (std::size_t i = 0; i < stage_names.size(); ++i) seconds += trial.final_seconds(static_cast<Stage>(i));
  return format_duration(seconds / resources.cores);
}

}  // namespace

std::string describe(const Resources& resources) {
  std::string threads = format_count(std::reduce(resources.threads.begin(), resources.threads.end()), "thread");
  if (resources.threads.size() == 1) return threads;
  return fmt::format("{} ranks with {} in all", resources.threads.size(), threads);
}

std::string describe_estimate(const Job& job, const Resources& resources, const Expander& expansion) {
  const double cores = resources.cores / static_cast<double>(resources.threads.size());
  Trial trial(job, resources.threads.front(), {busy_dry_run_budget, dry_run_budget * cores}, expansion);
  run_trial(trial, resources.memory, [] { return false; });
  std::string stages;
  for (std::size_t i = 0; i < stage_names.size(); ++i) {
    const double seconds = trial.final_seconds(static_cast<Stage>(i)) / resources.cores;
    stages += fmt::format("  {:9}{}\n", stage_names[i], format_duration(seconds));
  }
  const double needed = trial.final_bytes(resources.sharers);
  return fmt::format(
      "{}: {}, on {}\nestimated time: {}\n{}estimated memory: {} per rank\n{}\n"
      "The figures are for a run from nothing, and come from a trial up to order {}.\n",
      job.source, describe(job.orders), describe(resources), estimated_time(trial, resources), stages,
      format_bytes(needed),
      fmt::format("It {} in the {} available.", needed > resources.memory ? "does not fit" : "fits",
                  format_bytes(resources.memory)),
      trial.order());
}

void check_memory(const Job& job, const Resources& resources, const Expander& expansion) {
  const std::string too_large =
      job.orders.clusters ? why_too_large(job.model, *job.orders.clusters, resources.memory) : "";
  if (!too_large.empty()) {
    throw InputError(fmt::format("{}: {}. --no-memory-check lists the clusters anyway", job.source, too_large));
  }
  Trial trial(job, resources.threads.front(), {check_budget}, expansion);
  run_trial(trial, resources.memory, [&] { return surely_fits(trial, resources); });
  const double needed = trial.final_bytes(resources.sharers);
  if (needed > refusal_factor * resources.memory) {
    throw InputError(fmt::format(
        "{}: the job cannot fit in memory: it needs {}. It would take about {} on {}. Lower the order, or use {}. The "
        "estimates come from the low orders, and --no-memory-check starts the run anyway",
        job.source, describe_shortage(needed, resources), estimated_time(trial, resources), describe(resources),
        resources.threads.size() > 1 ? "fewer ranks with more threads each" : "a machine with more"));
  }
  if (needed > resources.memory / refusal_factor) {
    warn("the job may not fit: it needs " + describe_shortage(needed, resources));
  }
}

}  // namespace lcse
