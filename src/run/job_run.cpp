#include "run/job_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "formats/text/units.hpp"
#include "model/results.hpp"
#include "model/same_model.hpp"
#include "run/estimate.hpp"
#include "run/job_record.hpp"
#include "run/rank_setup.hpp"
#include "store/results_file.hpp"
#include "store/series_layout.hpp"

namespace lcse {
namespace {

/// How often a run looks at the clock and for signals, beside doing so between tasks.
constexpr Seconds watch_period{0.02};

/// The seconds that a run which has been told to stop may spend on folding its journal in.
constexpr double patience_on_stop = 2;

/// Whether these are the tables of an anisotropic model in format 2, which no later run has added to.
bool lacks_anisotropic_weights(const std::set<std::string>& tables) {
  const auto has = [&](std::string_view start) {
    return std::ranges::any_of(tables, [&](const std::string& name) { return name.starts_with(start); });
  };
  return has("embed/anisotropic/") && !has("embed/tensor/");
}

std::string resume_advice(const Stopped& stopped, const std::filesystem::path& file, const Orders& orders) {
  return fmt::format("{0}; {1} has {2}. Carry on with 'lcse resume {1}'", stopped.what(), file.string(),
                     describe(orders));
}

}  // namespace

Ticker watch_over_fit(const StopRequest& stop, Reporter& reporter, const std::filesystem::path& file,
                      const Orders& orders) {
  return {watch_period, [&stop, &reporter, file, orders] {
            try {
              stop.check();
              reporter.update("fitting");
            } catch (const Stopped& stopped) {
              std::cerr << "lcse: " << resume_advice(stopped, file, orders) << '\n';
              std::_Exit(static_cast<int>(ExitStatus::stopped));
            }
          }};
}

JobRun::JobRun(Job job, const RunOptions& options, Resources resources, Stopwatch since_launch)
    : job_(std::move(job)),
      options_(options),
      resources_(std::move(resources)),
      since_launch_(since_launch),
      reporter_(options.quiet),
      file_(job_.output, [this](const std::string& line) { reporter_.say(line); }),
      tables_(&file_),
      checkpoints_(file_, tables_, adopt_file(), options.checkpoint_interval.value_or(job_.checkpoint_interval)) {
  for (const std::filesystem::path& path : job_.reuse) tables_.borrow_from(path);
  // An older file that holds this very job lacks some datasets. To add them would raise its format for nothing.
  const Datasets record = encode_job(job_);
  if (file_.snapshot() == nullptr || record != encode_job(load_job(*file_.snapshot()))) put_all(opening_, record);
}

/// Fits the job to what the file holds, and returns the orders of its series.
Orders JobRun::adopt_file() {
  const Snapshot* stored = file_.snapshot();
  if (stored == nullptr) return {};
  const std::string name = job_.output.string();
  const Job earlier = load_job(*stored);
  if (const std::optional<std::string> difference = difference_between(earlier.model, job_.model)) {
    throw InputError(fmt::format(
        "{0} holds a different model from {1}: {2}. It was left as it is. Name another file with --output or "
        "'output:' (and add 'reuse: {0}' to borrow its weights), or move it away",
        name, job_.source, *difference));
  }
  if (stored->has_broken_tail()) {
    warn(name + ": its last checkpoint is truncated or damaged; carrying on from the one before");
  }
  job_.model = with_geometry_of(earlier.model, job_.model);
  const bool moved = job_.model.lattice != earlier.model.lattice;
  if (moved)
    reporter_.say(name + ": taking over the job's new positions, axes or default values; the series still hold");
  if (moved || job_.fit != earlier.fit) put_fit(opening_, std::nullopt);
  return orders_of(*stored);
}

/// `last` gives what the last commit changes.
void JobRun::finish(World& world, const NodeMemory& memory, const Expander& expansion,
                    const std::function<Changes()>& last) {
  try {
    if (covers(checkpoints_.orders(), job_.orders)) {
      reporter_.say(job_.output.string() + " already has the series that the job asks for");
      checkpoints_.commit(std::move(opening_));
    } else {
      compute_series(world, memory, expansion);
    }
    checkpoints_.close(unlimited, last());
  } catch (const Stopped& stopped) {
    checkpoints_.close(patience_on_stop);
    throw Stopped(resume_advice(stopped, job_.output, checkpoints_.orders()));
  }
}

void JobRun::extend(World& world, const NodeMemory& memory, const Expander& expansion) {
  finish(world, memory, expansion, [] { return Changes{}; });
}

void JobRun::run(World& world, const NodeMemory& memory, const Expander& expansion,
                 const std::optional<FitOutput>& fitted) {
  finish(world, memory, expansion, [&] {
    Changes last;
    if (job_.fit) put_fit(last, fitted ? *fitted : fit(*job_.fit));
    return last;
  });
  summarise();
  if (const std::optional<FitOutput> output = load_fit(*file_.snapshot()); output && job_.fit) {
    deliver_fit(*job_.fit, *output);
  }
}

void JobRun::compute_series(World& world, const NodeMemory& memory, const Expander& expansion) {
  if (options_.check_memory) check_memory(job_, resources_, expansion);
  const bool resuming = file_.snapshot() != nullptr;
  checkpoints_.commit(std::move(opening_));
  reporter_.say(fmt::format("{} {}: {}, on {}", resuming ? "resuming" : "computing", job_.output.string(),
                            describe(job_.orders), describe(resources_)));
  if (lacks_anisotropic_weights(tables_.finished_tables()) &&
      !covers(checkpoints_.orders(), {job_.orders.free_energy, job_.orders.susceptibility})) {
    reporter_.say(
        "the release that began this file did not store anisotropic weights, so they are computed from order 1");
  }
  // Half of the time is kept for work however slow the start was, so that repeated short runs get somewhere.
  if (const auto limit = options_.max_time) stop_.stop_after(std::max(*limit - since_launch_.seconds(), *limit / 2));
  tables_.start_clock();
  Scheduler scheduler(world, resources_.threads, options_.task_size ? options_.task_size : job_.task_size, stop_);
  LeadingRunner runner(scheduler, tables_, &memory);
  send_setup(world, {job_, resources_.threads, resources_.table_memory, runner.names()});
  try {
    expand_with_checkpoints(runner, expansion);
    costs_.workload = scheduler.workload();
    costs_.traffic = world.traffic();
  } catch (...) {
    checkpoints_.commit();  // if a checkpoint is what stopped the run, this throws its error
    throw;
  }
}

void JobRun::expand_with_checkpoints(Runner& runner, const Expander& expansion) {
  const Ticker watch(watch_period, [&, saved_on_stop = false]() mutable {
    try {
      // A launcher may follow SIGTERM with SIGKILL before the tasks in flight are back.
      if (stop_.due() && !std::exchange(saved_on_stop, true)) checkpoints_.commit();
      checkpoints_.commit_if_due();
      reporter_.update(tables_.position(), tables_.timings(), job_.orders);
    } catch (...) {
      stop_.request();
    }
  });
  const auto on_order = [&](const Results& results) {
    const Orders orders = orders_of(results);
    const bool is_new = !covers(checkpoints_.orders(), orders);
    checkpoints_.record(results, !covers(orders, job_.orders));
    if (!is_new) return;
    reporter_.say(
        fmt::format("order {} finished after {}", highest_order(orders), format_duration(since_launch_.seconds())));
  };
  checkpoints_.record(expansion(job_.model, job_.orders, runner, on_order), false);
}

FitOutput JobRun::fit(const FitRequest& request) {
  checkpoints_.close(0);
  if (std::optional<FitOutput> cached = load_fit(*file_.snapshot())) return *cached;
  stop_.check();
  reporter_.say("fitting " + request.files.front().name + (request.files.size() > 1 ? " and more" : ""));
  try {
    const Ticker watch = watch_over_fit(stop_, reporter_, job_.output, checkpoints_.orders());
    return compute_fit(request, load_results(*file_.snapshot()));
  } catch (...) {
    checkpoints_.close(unlimited);
    throw;
  }
}

void JobRun::summarise() {
  const std::string name = job_.output.string();
  if (file_.snapshot()->has_journal()) {
    warn(
        fmt::format("the disk is too full to rewrite {0}. lcse reads all of it, but other HDF5 programs will see "
                    "older contents until you free some space and run 'lcse resume {0}'",
                    name));
  }
  costs_.seconds = since_launch_.seconds();
  costs_.own_cpu_seconds = thread_seconds();
  costs_.timings = tables_.timings();
  costs_.checkpoint_seconds = checkpoints_.seconds();
  reporter_.say(fmt::format("done in {}: {} ({}) has {}", format_duration(costs_.seconds), name,
                            format_bytes(static_cast<double>(file_.size_with({}))), describe(checkpoints_.orders())));
  for (const std::string& line : describe_costs(costs_, resources_)) reporter_.say(line);
}

}  // namespace lcse
