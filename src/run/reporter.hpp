// Progress on standard error: one line that updates on a terminal, and plain lines in a batch log.
#pragma once

#include <mutex>

#include "run/forecast.hpp"
#include "support/waiting.hpp"

namespace lcse {

void warn(const std::string& message);

/// Any thread may use it.
class Reporter {
 public:
  explicit Reporter(bool quiet);
  ~Reporter();

  /// A line that stays.
  void say(const std::string& line);
  /// Shows where the run is, unless it has just done so.
  void update(const Position& position, const Timings& timings, const Orders& wanted);
  [[nodiscard]] double elapsed() const { return clock_.seconds(); }

 private:
  void erase_live_line();

  bool quiet_;
  bool terminal_;
  bool live_line_ = false;
  Countdown countdown_;
  Stopwatch clock_;
  Stopwatch since_update_;
  std::mutex mutex_;
};

}  // namespace lcse
