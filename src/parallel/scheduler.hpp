// Spreads the items of one step over the threads of all ranks.
//
// Rank 0 owns the queue. Its own threads take tasks from it, and it sends the other ranks a task for each thread and
// one in reserve. No thread is set aside for messages: they are exchanged between tasks, and by a thread that wakes
// briefly every few milliseconds in case the tasks are long.
#pragma once

#include "parallel/stop.hpp"
#include "parallel/task_queue.hpp"
#include "parallel/ticker.hpp"
#include "parallel/world.hpp"
#include "support/step.hpp"
#include "support/thread_pool.hpp"

namespace lcse {

/// Takes the log of the rows that a task produced, and returns the CPU seconds for which it has kept the other threads
/// from merging. Calls come from all threads of rank 0 at once.
using MergeRows = std::function<double(ItemRange task, std::string_view log)>;

/// The tasks that have come back from all ranks.
struct Workload {
  std::uint64_t tasks = 0;
  double seconds = 0;      ///< added up over the threads
  double cpu_seconds = 0;  ///< likewise, with the merging that the threads of rank 0 share
  double merging = 0;      ///< the CPU time of the rest of the merging, which one thread does at a time
  double in_company = 0;   ///< the CPU time of the thread that walks the steps, while the others could work too
};

class Scheduler {
 public:
  /// `threads` has the number on each rank.
  Scheduler(World& world, std::vector<int> threads, std::optional<std::size_t> task_size, StopRequest& stop);

  [[nodiscard]] World& world() const { return world_; }
  /// Rank 0, between steps.
  [[nodiscard]] Workload workload() const { return workload_; }

  /// Rank 0: computes and merges the items `todo`, after which the caller shares something to release the other
  /// ranks. Throws the first error on any rank, or Stopped once the tasks in flight are merged.
  void lead(const Step& step, const std::vector<ItemRange>& todo, const MergeRows& merge);
  /// The other ranks: computes tasks until rank 0 shares something, and returns its announcement.
  Message follow(const Step& step);
  /// Between steps: has the threads of this rank call `work`, as many as wake before it is done. Throws its error.
  void on_all_threads(const std::function<void()>& work);

 private:
  class Round;
  class Leading;
  class Following;

  void play(Round& round, std::size_t helpers);
  void run_pool(std::size_t helpers, FirstError& error, const std::function<void()>& work);
  void set_round(Round* round);

  World& world_;
  std::vector<int> threads_;
  TaskSizing sizing_;
  StopRequest& stop_;
  bool stop_reported_ = false;
  Workload workload_;
  ThreadPool pool_;
  Stopwatch since_trim_;
  std::mutex round_mutex_;
  Round* round_ = nullptr;
  std::optional<Ticker> ticker_;
};

}  // namespace lcse
