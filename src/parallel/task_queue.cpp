#include "parallel/task_queue.hpp"

#include <algorithm>

namespace lcse {
namespace {

// Rank 0 spends some microseconds on each task, so tasks get longer with the number of threads. All are in seconds.
constexpr double usual_task = 0.05;
constexpr double usual_task_per_thread = 100e-6;
constexpr double shortest_task_per_thread = 20e-6;

/// Towards the end of a step tasks shrink, so that each thread still gets this many and all finish together.
constexpr double tasks_left_per_thread = 8;

/// A few quick items say little about the next thousand.
constexpr double largest_growth = 4;

}  // namespace

TaskQueue::TaskQueue(const std::vector<ItemRange>& todo, const TaskSizing& sizing)
    : todo_(todo.begin(), todo.end()), sizing_(sizing) {
  for (const ItemRange& range : todo) left_ += range.size();
}

std::uint64_t TaskQueue::next_size() const {
  if (sizing_.fixed) return *sizing_.fixed;
  if (largest_timed_ == 0) return 1;
  const auto threads = static_cast<double>(sizing_.threads);
  const double items_per_second = recent_items_ / std::max(recent_seconds_, 1e-9);
  const double usual = items_per_second * std::max(usual_task, usual_task_per_thread * threads);
  const double smallest = items_per_second * shortest_task_per_thread * threads;
  const double share = static_cast<double>(left_) / (tasks_left_per_thread * threads);
  const double largest = largest_growth * static_cast<double>(largest_timed_);
  return static_cast<std::uint64_t>(std::clamp(std::clamp(share, smallest, usual), 1.0, largest));
}

ItemRange TaskQueue::take() {
  ItemRange& front = todo_.front();
  const ItemRange task{front.begin, front.begin + std::min(next_size(), front.size())};
  front.begin = task.end;
  if (front.size() == 0) todo_.pop_front();
  left_ -= task.size();
  return task;
}

void TaskQueue::report(ItemRange task, double seconds) {
  largest_timed_ = std::max(largest_timed_, task.size());
  recent_items_ = recent_items_ / 2 + static_cast<double>(task.size());
  recent_seconds_ = recent_seconds_ / 2 + seconds;
}

}  // namespace lcse
