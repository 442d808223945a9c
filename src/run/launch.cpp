#include "run/launch.hpp"

#include <csignal>
#include <iostream>

#include "formats/text/units.hpp"
#include "parallel/launcher.hpp"
#include "routes/one_coupling/split.hpp"
#include "run/automatic_run.hpp"
#include "run/estimate.hpp"
#include "run/job_record.hpp"
#include "run/job_run.hpp"
#include "run/rank_setup.hpp"
#include "run/series_choice.hpp"
#include "store/series_layout.hpp"

namespace lcse {
namespace {

/// The series that the results file will hold: the job's, and any that are there already.
Orders orders_after(const Job& job) {
  Orders orders = job.orders;
  try {
    if (std::error_code ignored; !std::filesystem::is_regular_file(job.output, ignored)) return orders;
    const Orders stored = orders_of(Snapshot(job.output));
    for (const SeriesKind& kind : series_kinds) orders.*kind.order = std::max(orders.*kind.order, stored.*kind.order);
  } catch (const InputError&) {
    return job.orders;  // the run says what is wrong with the file
  }
  return orders;
}

Expander expansion_of(const Job& job, const Expander& for_tests) {
  if (for_tests) return for_tests;
  return [tracing = Tracing{job.trace_loops}](const Model& model, const Orders& orders, Runner& runner,
                                              const auto& on_order) {
    return expand_tracing(tracing, model, orders, runner, on_order);
  };
}

void follow_rank_zero(World& world, NodeMemory& memory, const Expander& for_tests) {
  try {
    gather_placements(world, memory);
    // A job that names no series has several runs. When rank 0 has no more, `receive` throws.
    for (Message announcement = world.receive();;) {
      const RankSetup setup = receive_setup(world, announcement);
      memory.join(setup.table_memory.at(world.rank()));
      StopRequest stop;
      Scheduler scheduler(world, setup.threads, std::nullopt, stop);
      FollowingRunner runner(scheduler, setup.names, &memory);
      expansion_of(setup.job, for_tests)(setup.job.model, setup.job.orders, runner, [](const Results& /*results*/) {});
      // The tables stay while it waits. Else all the common ones would be charged to rank 0, and left for it to free.
      do {
        announcement = world.receive();
      } while (announcement.kind != Message::Kind::shared);
    }
  } catch (...) {
    world.report(std::current_exception());
  }
}

}  // namespace

void launch(const std::function<Job()>& read, const RunOptions& options, const Expander& for_tests) {
  const Stopwatch since_launch;
  if (!options.dry_run) catch_stop_signals();
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size then reads as a full disk
  World world = World::join();
  if (const std::string advice = advice_on_lone_task(); world.size() == 1 && !advice.empty()) warn(advice);
  NodeMemory memory;
  if (world.rank() != 0) return follow_rank_zero(world, memory, for_tests);

  const std::vector<Placement> placements = gather_placements(world, memory);
  Job job = read();
  for (const std::string& note : job.notes) Reporter(options.quiet).say(note);
  for (const std::string& warning : job.warnings) warn(warning);
  Resources resources = plan_resources(placements, options.threads ? options.threads : job.threads);
  if (started_by_launcher() && !resources.advice.empty()) warn(resources.advice);
  if (job.fit) {
    job.fit->command = "lcse run " + job.source;
    if (job.time_budget) job.orders = first_orders(*job.fit, job.model);
    check_fit(*job.fit, job.model, orders_after(job));
  }
  const Expander expansion = expansion_of(job, for_tests);
  if (options.dry_run && job.time_budget) {
    std::cout << fmt::format("{} starts from {}, and raises the orders for about {} at most\n", job.source,
                             describe(job.orders), format_duration(*job.time_budget));
  } else if (options.dry_run) {
    std::cout << describe_estimate(job, resources, expansion);
  } else if (job.time_budget) {
    resources.table_memory.assign(resources.table_memory.size(), "");
    run_automatically(job, options, resources, world, memory, expansion);
  } else {
    memory.join(resources.table_memory.front());
    JobRun(std::move(job), options, resources, since_launch).run(world, memory, expansion);
  }
}

Job job_to_resume(const std::filesystem::path& path) {
  Job job = load_job(Snapshot(path));
  job.output = path;
  std::erase_if(job.reuse, [](const std::filesystem::path& reused) {
    std::error_code ignored;
    if (std::filesystem::exists(reused, ignored)) return false;
    warn(reused.string() + " is gone, so the weights that were not borrowed from it yet will be computed");
    return true;
  });
  return job;
}

}  // namespace lcse
