// The cores and memory that each rank may use.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace lcse {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();

std::string host_name();

/// What one process can find out about itself.
struct Placement {
  std::string host;
  std::vector<int> cpus;              ///< its affinity mask
  int unbound_cpus = 1;               ///< how many it could use if it were not bound
  double cpu_quota = unlimited;       ///< of its control group, in cores
  double node_memory = unlimited;     ///< bytes that it shares with the other ranks on its node
  double process_memory = unlimited;  ///< bytes that `ulimit` leaves it
  std::string table_memory{};         ///< the address of its NodeMemory

  static Placement of_this_process();
};

struct Resources {
  std::vector<int> threads;               ///< on each rank
  double cores = 0;                       ///< that these threads have between them
  double memory = unlimited;              ///< bytes, on the rank that has least
  int sharers = 1;                        ///< the ranks between which that rank's tables are split
  std::vector<std::string> table_memory;  ///< for each rank, the address of the NodeMemory to join, if any
  std::string advice;                     ///< if binding leaves cores on rank 0's node idle
};

/// `threads` is the number asked for on each rank; otherwise the ranks on a node share its cores out.
Resources plan_resources(const std::vector<Placement>& ranks, std::optional<int> threads);

/// The most memory that this process has held, in bytes.
double peak_memory();

}  // namespace lcse
