#include "run/launch.hpp"

#include <csignal>
#include <iostream>

#include "parallel/launcher.hpp"
#include "routes/one_coupling/split.hpp"
#include "run/estimate.hpp"
#include "run/job_record.hpp"
#include "run/job_run.hpp"
#include "run/rank_setup.hpp"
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
    const RankSetup setup = receive_setup(world);
    memory.join(setup.table_memory.at(world.rank()));
    StopRequest stop;
    Scheduler scheduler(world, setup.threads, std::nullopt, stop);
    FollowingRunner runner(scheduler, setup.names, &memory);
    expansion_of(setup.job, for_tests)(setup.job.model, setup.job.orders, runner, [](const Results& /*results*/) {});
    // Until rank 0 ends the run. Else all the common tables would be charged to it, and left for it to free.
    world.receive();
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
  const Resources resources = plan_resources(placements, options.threads ? options.threads : job.threads);
  if (started_by_launcher() && !resources.advice.empty()) warn(resources.advice);
  if (job.fit) check_fit(*job.fit, job.model, orders_after(job));
  const Expander expansion = expansion_of(job, for_tests);
  if (options.dry_run) {
    std::cout << describe_estimate(job, resources, expansion);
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
