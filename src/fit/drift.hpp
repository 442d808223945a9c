// Whether a result has settled: it is refitted with the cold end moved up, and with one order less.
#pragma once

#include "fit/objective.hpp"

namespace lcse {

struct Drift {
  Vector shift;                      ///< of the reported values, beyond what chance explains; often all zero
  std::optional<std::size_t> worst;  ///< a coupling that moves too far for a larger error to be the answer
  double moved_to = 0;               ///< its value in the refit
};

/// Leaves out the coldest samples of each sweep: up to 1.5 times its lowest temperature, or a third of them.
/// `before` is the solution's covariance from the data.
Drift drift_with_cold_end(const Objective& objective, const Solution& solution, const Vectors& before, double variance);

/// `errors` are those of the reported values so far.
Drift drift_with_order(const Objective& objective, const Solution& solution, const Vector& errors);

}  // namespace lcse
