// Cuts the items of a step into tasks, sized by the time that the last tasks took.
#pragma once

#include <deque>
#include <optional>

#include "parallel/ranges.hpp"

namespace lcse {

struct TaskSizing {
  std::size_t threads = 1;           ///< on all ranks together
  std::optional<std::size_t> fixed;  ///< the job's `task_size`
};

class TaskQueue {
 public:
  TaskQueue(const std::vector<ItemRange>& todo, const TaskSizing& sizing);

  /// The items that have not been handed out.
  [[nodiscard]] std::uint64_t left() const { return left_; }
  /// The next task. There must be items left.
  ItemRange take();
  void report(ItemRange task, double seconds);

 private:
  [[nodiscard]] std::uint64_t next_size() const;

  std::deque<ItemRange> todo_;
  TaskSizing sizing_;
  std::uint64_t left_ = 0;
  std::uint64_t largest_timed_ = 0;
  double recent_items_ = 0;
  double recent_seconds_ = 0;
};

}  // namespace lcse
