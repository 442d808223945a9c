// Threads that are started once and join in one piece of work after another. All computing threads are these.
#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace lcse {

/// Keeps the first exception of several threads.
class FirstError {
 public:
  /// Calls `action` unless there has been an error.
  template <class Action>
  void attempt(const Action& action) noexcept {
    try {
      if (!happened()) action();
    } catch (...) {
      if (!happened_.exchange(true)) error_ = std::current_exception();
    }
  }
  [[nodiscard]] bool happened() const { return happened_; }
  /// Only once the other threads are done.
  void rethrow() const {
    if (error_) std::rethrow_exception(error_);
  }

 private:
  std::atomic<bool> happened_ = false;
  std::exception_ptr error_;
};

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
