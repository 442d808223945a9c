// Progress on standard error: one line that updates on a terminal, and plain lines in a batch log.
#pragma once

#include <mutex>

#include "parallel/ticker.hpp"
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
  /// The same for the current Activity of work that is no series, such as "fitting".
  void update(std::string_view work);
  [[nodiscard]] double elapsed() const { return clock_.seconds(); }

 private:
  void erase_live_line();
  [[nodiscard]] bool is_due();
  void show(std::string line);

  bool quiet_;
  bool terminal_;
  bool live_line_ = false;
  Countdown countdown_;
  Stopwatch clock_;
  Stopwatch since_update_;
  std::mutex mutex_;
};

/// Does the work, and shows its progress once that has taken a while.
template <class Work>
auto with_progress(std::string_view name, const Work& work) {
  Reporter reporter(false);
  const Ticker ticker(Seconds(0.1), [&] { reporter.update(name); });
  return work();
}

}  // namespace lcse
