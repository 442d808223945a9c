#include "cli/run_options.hpp"

#include <fmt/format.h>

#include "formats/text/units.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"

namespace lcse::cli {
namespace {

std::optional<int> read_count(const po::variables_map& values, const char* name, int most) {
  if (values.count(name) == 0) return std::nullopt;
  const int count = values[name].as<int>();
  if (count < 1 || count > most) throw InputError(fmt::format("--{} is {}; give 1 to {}", name, count, most));
  return count;
}

std::optional<double> read_duration(const po::variables_map& values, const char* name) {
  if (values.count(name) == 0) return std::nullopt;
  const auto& text = values[name].as<std::string>();
  if (const std::optional<double> seconds = parse_duration(text)) return seconds;
  throw InputError(fmt::format("--{}: '{}' is not a duration; write it as 90s, 10m, 1h30m or 12:00:00", name, text));
}

}  // namespace

void add_run_options(po::options_description& options) {
  auto add = options.add_options();
  add("threads", po::value<int>()->value_name("N"), "threads on each rank (default: the cores that it may use)");
  add("max-time", po::value<std::string>()->value_name("DURATION"),
      "checkpoint and exit with status 3 after this long: 90s, 10m, 1h30m, 12:00:00");
  add("checkpoint-interval", po::value<std::string>()->value_name("DURATION"), "the most work that a kill can lose");
  add("task-size", po::value<int>()->value_name("N"), "items in a task (default: by their measured time)");
  add("no-memory-check", "start even if the job seems not to fit in memory");
  add("quiet,q", "no progress and no summary");
}

RunOptions read_run_options(const po::variables_map& values) {
  return {.threads = read_count(values, "threads", limits::threads),
          .task_size = read_count(values, "task-size", std::numeric_limits<int>::max()),
          .checkpoint_interval = read_duration(values, "checkpoint-interval"),
          .max_time = read_duration(values, "max-time"),
          .quiet = values.count("quiet") != 0,
          .dry_run = values.count("dry-run") != 0,
          .check_memory = values.count("no-memory-check") == 0};
}

}  // namespace lcse::cli
