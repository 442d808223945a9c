// Threads take the next index from a shared counter.
#include "support/threads.hpp"

#include <algorithm>
#include <atomic>

#include "support/activity.hpp"
#include "support/thread_pool.hpp"

namespace lcse {

void for_each_index(std::size_t count, int threads, const std::function<void(std::size_t)>& body) {
  std::atomic<std::size_t> next = 0;
  const Activity activity("tasks", count);
  FirstError error;
  ThreadPool(static_cast<int>(std::min<std::size_t>(std::max(threads, 1), count))).run(count, [&] {
    error.attempt([&] {
      for (std::size_t index = next++; index < count && !error.happened(); index = next++) {
        body(index);
        activity.advance();
      }
    });
  });
  error.rethrow();
}

}  // namespace lcse
