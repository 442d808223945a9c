// What the ranks tell each other before the first step.
#pragma once

#include "formats/job/job.hpp"
#include "parallel/resources.hpp"
#include "run/runners.hpp"

namespace lcse {

/// Rank 0 gets the placement of every rank, and the others nothing.
std::vector<Placement> gather_placements(World& world);

/// Rank 0 alone reads files, so the other ranks need not see them.
struct Briefing {
  Job job;
  std::vector<int> threads;
  Inventory inventory;
};

void send_briefing(World& world, const Briefing& briefing);
Briefing receive_briefing(World& world);

}  // namespace lcse
