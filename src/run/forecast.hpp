// The time that a run has left, from how its orders have grown and how fast its present step goes.
#pragma once

#include <optional>

#include "model/results.hpp"
#include "run/progress.hpp"

namespace lcse {

/// The seconds that the present step has taken, and will still take at that pace.
struct StepPace {
  double spent = 0;
  double left = 0;
};

/// The seconds until the series are finished. Nothing while the finished orders say too little.
std::optional<double> time_left(const Timings& timings, const Position& at, const Orders& wanted, StepPace pace = {});

/// The same for a display: it counts down, and drifts towards each new estimate instead of jumping to it.
class Countdown {
 public:
  /// Call it often. `now` is in seconds.
  std::optional<double> update(double now, const Timings& timings, const Position& at, const Orders& wanted);

 private:
  StepPace pace(double now, const Position& at);

  Position step_start_;
  double step_start_time_ = 0;
  double last_update_ = 0;
  std::optional<double> shown_;
};

}  // namespace lcse
