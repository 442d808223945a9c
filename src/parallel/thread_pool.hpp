// Threads that are started once and join in one piece of work after another.
#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace lcse {

class ThreadPool {
 public:
  /// `threads` includes the caller's.
  explicit ThreadPool(int threads);

  /// Calls `work`, as do those of up to `helpers` other threads that wake before this call of it has returned.
  /// Returns when all are done. `work` must not throw.
  void run(std::size_t helpers, const std::function<void()>& work);

 private:
  void serve(const std::stop_token& stop);

  std::mutex mutex_;
  std::condition_variable_any called_;
  const std::function<void()>* work_ = nullptr;
  std::size_t vacancies_ = 0;
  std::atomic<int> working_ = 0;
  std::vector<std::jthread> threads_;
};

}  // namespace lcse
