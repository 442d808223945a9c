// What the ranks tell each other before the first step.
#pragma once

#include "formats/job/job.hpp"
#include "parallel/resources.hpp"
#include "run/runners.hpp"

namespace lcse {

/// Rank 0 gets the placement of every rank, and the others nothing.
std::vector<Placement> gather_placements(World& world, const NodeMemory& memory);

/// Rank 0 alone reads files, so the other ranks need not see them.
struct RankSetup {
  Job job;
  std::vector<int> threads;
  std::vector<std::string> table_memory;  ///< see Resources
  TableNames names;
};

void send_setup(World& world, const RankSetup& setup);
RankSetup receive_setup(World& world, const Message& announcement);

}  // namespace lcse
