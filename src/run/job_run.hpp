// One run of a job on rank 0, from opening its results file to the summary.
#pragma once

#include "parallel/node_memory.hpp"
#include "run/checkpoints.hpp"
#include "run/fit_stage.hpp"
#include "run/launch.hpp"
#include "run/reporter.hpp"
#include "run/summary.hpp"

namespace lcse {

/// Shows the progress of a fit. A fit cannot be interrupted and has nothing to save, so on a stop this ends the
/// process.
Ticker watch_over_fit(const StopRequest& stop, Reporter& reporter, const std::filesystem::path& file,
                      const Orders& orders);

class JobRun {
 public:
  /// Takes the results file, and refuses one that belongs to another model. Writes nothing yet.
  JobRun(Job job, const RunOptions& options, Resources resources, Stopwatch since_launch);

  /// Computes what the file lacks, and then the fit, unless its output is given.
  void run(World& world, const NodeMemory& memory, const Expander& expansion,
           const std::optional<FitOutput>& fitted = {});

  /// The same for the series alone.
  void extend(World& world, const NodeMemory& memory, const Expander& expansion);

 private:
  Orders adopt_file();
  void finish(World& world, const NodeMemory& memory, const Expander& expansion, const std::function<Changes()>& last);
  void compute_series(World& world, const NodeMemory& memory, const Expander& expansion);
  void expand_with_checkpoints(Runner& runner, const Expander& expansion);
  FitOutput fit(const FitRequest& request);
  void summarise();

  Job job_;
  RunOptions options_;
  Resources resources_;
  Stopwatch since_launch_;
  StopRequest stop_;
  RunCosts costs_;
  Reporter reporter_;
  ResultsWriter file_;
  Changes opening_;  // what the first commit changes
  StoredTables tables_;
  Checkpoints checkpoints_;
};

}  // namespace lcse
