#include "formats/job/job.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <limits>

#include "formats/lattice/linear_form.hpp"
#include "formats/lattice/site_settings.hpp"
#include "formats/lattice/source.hpp"
#include "formats/lattice/summary.hpp"
#include "formats/text/units.hpp"
#include "formats/text/yaml.hpp"
#include "model/availability.hpp"
#include "model/couplings.hpp"
#include "support/limits.hpp"

namespace lcse {
namespace {

namespace fs = std::filesystem;

void read_lattice(const Setting& root, const fs::path& folder, const FileReader& read, Job& job) {
  const Setting& setting = root.require("lattice", "square");
  LoadedLattice loaded = load_lattice(setting, folder, read, root);
  loaded.spin.reset();  // another job lends its lattice, not its spin
  edit_lattice(root, loaded);
  if (std::string problem = exceeded_limit(loaded.lattice); !problem.empty()) {
    for (const std::string& warning : loaded.warnings) problem += "; " + warning;
    setting.fail(problem);
  }
  job.model = model_of(loaded, root.find("spin") != nullptr ? *root.find("spin") : root);
  job.warnings = model_warnings(loaded, job.model, root);
  job.notes = std::move(loaded.notes);
}

Orders read_orders(const Setting& root) {
  // The parameter files of Hehn, van Well and Troyer give one order, as `num_edges`.
  if (const Setting* edges = root.find("num_edges")) {
    if (root.find("series") != nullptr) edges->fail("both 'num_edges' and 'series' give the order; keep one");
    const int order = edges->integer(0, limits::order);
    return {order, order};
  }
  const Setting& series = root.require("series", "{susceptibility: 10}");
  if (series.children.empty()) series.fail("name a series and its order, as in 'series: {susceptibility: 10}'");
  series.allow_keys(series_names());
  Orders orders;
  for (const SeriesKind& kind : series_kinds) {
    if (const Setting* entry = series.find(kind.name)) orders.*kind.order = entry->integer(0, limits::order);
  }
  return orders;
}

/// Results are written to the current directory, so a file to reuse is looked for there too.
fs::path reuse_path(const Setting& item, const fs::path& folder) {
  const fs::path beside_job = folder / item.text();
  std::error_code ignored;
  return !fs::exists(beside_job, ignored) && fs::exists(item.text(), ignored) ? fs::path(item.text()) : beside_job;
}

void read_run_settings(const Setting& root, const fs::path& path, Job& job) {
  const Setting* output = root.find("output");
  job.output = output != nullptr ? fs::path(output->text()) : path.filename().replace_extension(".h5");
  if (const Setting* reuse = root.find("reuse")) {
    for (const Setting& item : reuse->items()) job.reuse.push_back(reuse_path(item, path.parent_path()));
  }
  if (const Setting* threads = root.find("threads")) job.threads = threads->integer(1, limits::threads);
  if (const Setting* size = root.find("task_size")) job.task_size = size->integer(1, std::numeric_limits<int>::max());
  if (const Setting* loops = root.find("trace_loops")) job.trace_loops = loops->integer(1, limits::order);
  if (const Setting* interval = root.find("checkpoint_interval")) {
    job.checkpoint_interval = interval->number();
    if (job.checkpoint_interval < 0 || job.checkpoint_interval > 1e9) {
      interval->fail("'checkpoint_interval' is in seconds; give a number from 0 to 1e9");
    }
  }
}

}  // namespace

std::optional<double> read_time_budget(const Setting& root) {
  constexpr double usual_budget = 60;
  const Setting* budget = root.find("time_budget");
  if (root.find("fit") == nullptr || root.find("series") != nullptr || root.find("num_edges") != nullptr) {
    if (budget != nullptr) budget->fail("'time_budget' is for a job with 'fit' and without 'series'; leave one out");
    return std::nullopt;
  }
  if (budget == nullptr) return usual_budget;
  const std::optional<double> seconds = parse_duration(budget->text());
  if (!seconds) budget->fail("'time_budget' is a duration; write it as 90s, 10m or 1h30m");
  return seconds;
}

Job parse_job(const std::string& text, const fs::path& path, const FileReader& read) {
  Job job;
  job.source = path.string();
  job.text = text;
  const Setting root = parse_yaml(text, job.source);
  // `homogeneous_model` is a hint in the paper's parameter files; it does not change the model.
  root.allow_keys(with_site_keys({"lattice", "keep", "couplings", "defaults", "sites", "anisotropy", "series", "output",
                                  "reuse", "threads", "task_size", "trace_loops", "checkpoint_interval", "time_budget",
                                  "fit", "num_edges", "homogeneous_model"}));
  read_lattice(root, path.parent_path(), read, job);
  job.time_budget = read_time_budget(root);
  if (!job.time_budget) job.orders = read_orders(root);
  if (const std::string reason = why_unavailable(job.model, job.orders); !reason.empty()) {
    (root.find("series") != nullptr ? *root.find("series") : root).fail(reason);
  }
  read_run_settings(root, path, job);
  if (const Setting* fit = root.find("fit")) job.fit = read_fit(*fit, path.parent_path(), read);
  return job;
}

Job read_job(const fs::path& path) { return parse_job(read_text(path, limits::yaml_bytes), path); }

}  // namespace lcse
