// The error of a fit that comes from summing a finite series.
#pragma once

#include "fit/objective.hpp"

namespace lcse {

/// Over the reported values.
Vectors covariance_from_series(const Objective& objective, const Solution& solution);

}  // namespace lcse
