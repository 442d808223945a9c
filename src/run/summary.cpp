#include "run/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "formats/text/units.hpp"

namespace lcse {

std::vector<std::string> describe_costs(const RunCosts& costs, const Resources& resources) {
  std::string stages;
  for (std::size_t i = 0; i < stage_names.size(); ++i) {
    stages += fmt::format("{} {}, ", stage_names[i], format_duration(costs.timings.of_stage(static_cast<Stage>(i))));
  }
  std::vector lines{fmt::format("  time: {}checkpoints {}", stages, format_duration(costs.checkpoint_seconds))};
  if (costs.workload.tasks > 0) {
    const int threads = std::reduce(resources.threads.begin(), resources.threads.end());
    lines.push_back(fmt::format("  load: {} kept {} busy for {:.1f} % of the time",
                                format_count(costs.workload.tasks, "task"), format_count(threads, "thread"),
                                100 * costs.workload.seconds / (threads * costs.seconds)));
    const double outside = costs.own_cpu_seconds - costs.workload.in_company;
    const double serial = costs.workload.merging + outside;
    lines.push_back(fmt::format("  serial: {:.2f} % of the CPU time: merging {}, outside the steps {}",
                                100 * serial / (serial + costs.workload.cpu_seconds),
                                format_duration(costs.workload.merging), format_duration(outside)));
  }
  if (costs.traffic.shared > 0) {
    lines.push_back(fmt::format("  messages: rank 0 received {}, and sent {} to each of the others",
                                format_bytes(static_cast<double>(costs.traffic.received)),
                                format_bytes(static_cast<double>(costs.traffic.shared))));
  }
  lines.push_back("  peak memory: " + format_bytes(peak_memory()));
  if (const std::string& own = resources.table_memory.front(); !own.empty()) {
    lines.back() += fmt::format(" on rank 0, with the tables that the {} ranks of its node hold in common",
                                std::ranges::count(resources.table_memory, own));
  }
  return lines;
}

}  // namespace lcse
