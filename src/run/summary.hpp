// What a finished run says of where its time and memory went.
#pragma once

#include <string>
#include <vector>

#include "parallel/resources.hpp"
#include "parallel/scheduler.hpp"
#include "run/progress.hpp"

namespace lcse {

struct RunCosts {
  double seconds = 0;          ///< since the launch
  double own_cpu_seconds = 0;  ///< of the thread that walks the steps
  Timings timings;
  double checkpoint_seconds = 0;
  Workload workload;
  Traffic traffic;
};

/// Indented lines.
std::vector<std::string> describe_costs(const RunCosts& costs, const Resources& resources);

}  // namespace lcse
