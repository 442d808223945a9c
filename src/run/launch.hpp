// Running a job on whatever threads and ranks there are: `lcse run` and `lcse resume`.
#pragma once

#include "expansion/expansion.hpp"
#include "formats/job/job.hpp"

namespace lcse {

/// The form of `expand`.
using Expander =
    std::function<Results(const Model&, const Orders&, Runner&, const std::function<void(const Results&)>&)>;

/// What the command line may say beside the job. None of it is stored.
struct RunOptions {
  std::optional<int> threads;
  std::optional<std::size_t> task_size;
  std::optional<double> checkpoint_interval;  ///< seconds
  std::optional<double> max_time;             ///< seconds
  bool quiet = false;
  bool dry_run = false;
  bool check_memory = true;
};

/// Runs the job, which rank 0 alone asks `read` for. An error on any rank is thrown on rank 0 alone, once all have
/// ended. A run that stops early throws Stopped. Tests may put their own expansion in the place of the job's.
void launch(const std::function<Job()>& read, const RunOptions& options, const Expander& for_tests = {});

/// The job that a results file was last run with.
Job job_to_resume(const std::filesystem::path& path);

}  // namespace lcse
