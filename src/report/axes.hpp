// Where values lie along an axis of a plot, and which of them get a tick.
#pragma once

#include "report/plot.hpp"

namespace lcse {

/// 0 at the low end of the axis and 1 at the high end.
double fraction_along(const PlotAxis& axis, double value);

/// The value at such a fraction.
double value_along(const PlotAxis& axis, double fraction);

/// Round numbers divide the axis into at most about `steps` parts.
std::vector<Tick> ticks_of(const PlotAxis& axis, int steps = 8);

}  // namespace lcse
