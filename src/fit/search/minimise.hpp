// Descent to the nearest minimum of chi-squared.
#pragma once

#include "fit/likelihood/objective.hpp"

namespace lcse {

/// It stops when a step promises to gain less than `enough`. The start need not meet the constraints.
Solution minimise(const Objective& objective, const Couplings& start, int iterations, double enough);

}  // namespace lcse
