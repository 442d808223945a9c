// Threads take the next index from a shared counter.
#include "support/threads.hpp"

#include <atomic>
#include <future>
#include <vector>

namespace lcse {

void for_each_index(std::size_t count, int threads, const std::function<void(std::size_t)>& body) {
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t index = next++; index < count; index = next++) body(index);
  };
  std::vector<std::future<void>> workers;
  for (std::size_t i = 1; i < count && static_cast<int>(i) < threads; ++i) {
    workers.push_back(std::async(std::launch::async, work));
  }
  work();
  for (std::future<void>& worker : workers) worker.get();
}

}  // namespace lcse
