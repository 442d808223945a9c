// The groups /job and /fit of a results file: all that `lcse resume` needs to know of the job.
#pragma once

#include "formats/job/job.hpp"
#include "run/fit_stage.hpp"
#include "store/snapshot.hpp"

namespace lcse {

/// The job with its model, but without `output`.
Datasets encode_job(const Job& job);
Job decode_job(const Datasets& datasets, Model model);
Job load_job(const Snapshot& file);

/// Stores the output of a fit, or removes it.
void put_fit(Changes& changes, const std::optional<FitOutput>& fit);
std::optional<FitOutput> load_fit(const Snapshot& file);

}  // namespace lcse
