// Why a run should stop early: a signal, the time limit, or a request from elsewhere.
#pragma once

#include <atomic>
#include <limits>

#include "support/error.hpp"
#include "support/waiting.hpp"

namespace lcse {

/// From now on SIGTERM and SIGINT ask every StopRequest to stop, and do not end the process.
void catch_stop_signals();

class Stopped : public Error {
 public:
  explicit Stopped(const std::string& message) : Error(message, ExitStatus::stopped) {}
};

/// Any thread may use it.
class StopRequest {
 public:
  void stop_after(double seconds) { deadline_ = clock_.seconds() + seconds; }
  void request() { requested_ = true; }

  [[nodiscard]] bool due() const;
  /// Throws Stopped with the reason, if a stop is due.
  void check() const;

 private:
  Stopwatch clock_;
  std::atomic<double> deadline_ = std::numeric_limits<double>::infinity();
  std::atomic<bool> requested_ = false;
};

}  // namespace lcse
