#include "cli/run_options.hpp"

#include "support/limits.hpp"

namespace lcse::cli {
void add_run_options(po::options_description& options) {
  auto add = options.add_options();
  add("threads", one_value("N"), "threads on each rank (default: the cores that it may use)");
  add("max-time", one_value("DURATION"),
      "checkpoint and exit with status 3 after this long: 90s, 10m, 1h30m, 12:00:00");
  add("checkpoint-interval", one_value("DURATION"), "the most work that a kill can lose");
  add("task-size", one_value("N"), "items in a task (default: by their measured time)");
  add("no-memory-check", "start even if the job seems not to fit in memory");
  add("quiet,q", "no progress and no summary");
}

RunOptions read_run_options(const po::variables_map& values) {
  return {.threads = integer_option(values, "threads", 1, limits::threads),
          .task_size = integer_option(values, "task-size", 1, std::numeric_limits<int>::max()),
          .checkpoint_interval = duration_option(values, "checkpoint-interval"),
          .max_time = duration_option(values, "max-time"),
          .quiet = values.count("quiet") != 0,
          .dry_run = values.count("dry-run") != 0,
          .check_memory = values.count("no-memory-check") == 0};
}

}  // namespace lcse::cli
