#include "run/status.hpp"
#include "model/terms.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "formats/text/units.hpp"
#include "model/results.hpp"
#include "run/forecast.hpp"
#include "run/job_record.hpp"
#include "run/reporter.hpp"
#include "store/run_lock.hpp"
#include "store/series_layout.hpp"

namespace lcse {
namespace {

std::string describe_model(const Model& model) {
  const Lattice& lattice = model.lattice;
  return fmt::format("spin {}, dimension {}, {} and {} per cell, couplings {}{}{}", spin_list(model),
                     lattice.dimension(), format_count(lattice.sites.size(), "site"),
                     format_count(lattice.bonds.size(), "bond"), fmt::join(lattice.couplings, ", "),
                     model.has_linear() ? ", with a linear term" : "",
                     model.has_crystal_field() ? ", with a crystal field" : "");
}

std::string describe_series(const Orders& there, const Orders& wanted) {
  std::string text;
  for (const SeriesKind& kind : series_kinds) {
    const std::optional<int> reached = there.*kind.order;
    const std::optional<int> goal = std::max(reached, wanted.*kind.order);
    if (!goal) continue;
    text += fmt::format(
        "  {:17} {}\n", kind.name,
        reached ? fmt::format("order {} of {}", *reached, *goal) : fmt::format("none yet of order {}", *goal));
  }
  return text;
}

/// Each order goes through all four stages in turn.
std::string describe_stage(Stage stage, const Position& at, int top_order) {
  if (at.table.empty()) return "not started";
  if (stage == at.stage) return fmt::format("at order {} of {}: {}", at.order, top_order, at.in_words());
  return fmt::format("through order {} of {}", std::max(0, stage < at.stage ? at.order : at.order - 1), top_order);
}

std::string describe_stages(const Progress& progress, int top_order, bool complete) {
  std::string text;
  for (std::size_t i = 0; i < stage_names.size(); ++i) {
    const auto stage = static_cast<Stage>(i);
    text += fmt::format("  {:9}{:>8}  {}\n", stage_names[i], format_duration(progress.timings.of_stage(stage)),
                        complete ? "done" : describe_stage(stage, progress.position, top_order));
  }
  return text;
}

}  // namespace

std::string describe_status(const std::filesystem::path& path) {
  const std::optional<RunLock::Holder> holder = RunLock::holder(path);
  const Snapshot file(path, Verify::everything);
  if (!holder && file.has_broken_tail()) {
    warn(path.string() + ": its last checkpoint is truncated or damaged; this is the one before");
  }
  const Job job = load_job(file);
  const Orders there = orders_of(file);
  const Progress progress = file.decode("progress/", decode_progress);
  const int top_order = highest_order(job.orders);
  const bool complete = covers(there, job.orders);
  const bool fit_pending = job.fit && !load_fit(file);

  std::string state = fmt::format("stopped; carry on with 'lcse resume {}'", path.string());
  if (complete && !fit_pending) state = "finished";
  if (holder && !holder->silent) {
    state = fmt::format("running as {}; this is its last checkpoint", holder->description);
  } else if (holder && holder->silent && (!complete || fit_pending)) {
    state = fmt::format(
        "probably stopped, since {} has given no sign of life for {}; 'lcse resume {}' makes sure of "
        "that and carries on",
        holder->description, format_duration(*holder->silent), path.string());
  }
  std::string text = fmt::format("{}: {}\njob: {}\nmodel: {}\nseries:\n{}stages:\n{}", path.string(), state, job.source,
                                 describe_model(job.model), describe_series(there, job.orders),
                                 describe_stages(progress, top_order, complete));
  if (job.fit) text += fmt::format("  {:19}{}\n", "fit", fit_pending ? "not started" : "done");
  const std::optional<double> left = time_left(progress.timings, progress.position, job.orders);
  if (left && !complete) text += fmt::format("about {} left at the same speed\n", format_duration(*left));
  return text;
}

}  // namespace lcse
