// A job that names no series: raises the orders and fits, by turns, until the result has settled or the time is spent.
//
// Each order is an ordinary run into the same results file, so a kill loses no more than in any other job.
#pragma once

#include "parallel/node_memory.hpp"
#include "parallel/resources.hpp"
#include "parallel/world.hpp"
#include "run/launch.hpp"

namespace lcse {

/// The job's orders are those to start from. The ranks must keep their tables to themselves, since each run numbers its
/// tables anew.
void run_automatically(const Job& job, const RunOptions& options, const Resources& resources, World& world,
                       const NodeMemory& memory, const Expander& expansion);

}  // namespace lcse
