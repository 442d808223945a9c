// A thread that sleeps, and calls a function at regular times.
#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>

#include "support/waiting.hpp"

namespace lcse {

class Ticker {
 public:
  /// `tick` must not throw. The destructor waits for a call in progress, but not for the next.
  Ticker(Seconds period, std::function<void()> tick)
      : thread_([period, tick = std::move(tick)](const std::stop_token& stop) {
          std::mutex mutex;
          std::condition_variable_any alarm;
          std::unique_lock lock(mutex);
          while (!alarm.wait_for(lock, stop, period, [&] { return stop.stop_requested(); })) tick();
        }) {}

 private:
  std::jthread thread_;
};

}  // namespace lcse
