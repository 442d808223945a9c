// The time and memory that a job will take, extrapolated from a trial of its low orders in memory.
#pragma once

#include "parallel/resources.hpp"
#include "run/launch.hpp"

namespace lcse {

/// The report of `lcse run --dry-run`.
std::string describe_estimate(const Job& job, const Resources& resources, const Expander& expansion);

/// Throws InputError if the job cannot fit in memory, and warns if it may not.
void check_memory(const Job& job, const Resources& resources, const Expander& expansion);

/// "2 threads", "4 ranks with 16 threads in all"
std::string describe(const Resources& resources);

}  // namespace lcse
