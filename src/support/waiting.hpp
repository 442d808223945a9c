// Clocks, and waiting for something that can only be polled.
#pragma once

#include <algorithm>
#include <chrono>
#include <ctime>
#include <thread>

namespace lcse {

using Seconds = std::chrono::duration<double>;

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const { return Seconds(std::chrono::steady_clock::now() - start_).count(); }
  void restart() { start_ = std::chrono::steady_clock::now(); }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// The CPU time that the calling thread has had, which other programs on the machine do not disturb.
inline double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

/// Short waits spin, so they end within microseconds. Long ones sleep, and overshoot by a twentieth at most.
class Backoff {
 public:
  void pause() const {
    const double waited = clock_.seconds();
    if (waited < 2e-3) return std::this_thread::yield();
    std::this_thread::sleep_for(Seconds(std::min(waited / 20, 2e-3)));
  }
  void reset() { clock_.restart(); }

 private:
  Stopwatch clock_;
};

}  // namespace lcse
