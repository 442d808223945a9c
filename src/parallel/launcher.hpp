// What started this process, as far as its environment tells.
#pragma once

#include <string>

namespace lcse {

/// Whether MPI is to be started. LCSE_MPI=1 or 0 in the environment overrides what a launcher shows.
bool started_by_launcher();

/// For a process that has found no other ranks: why not and what to do, if it was started as one of several tasks.
/// Otherwise empty.
std::string advice_on_lone_task();

}  // namespace lcse
