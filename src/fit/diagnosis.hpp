// The reasons to distrust a finished fit.
#pragma once

#include "fit/fit.hpp"
#include "fit/noise.hpp"

namespace lcse {

/// Sets the fit's warnings, and whether its data are beyond the reach of the series.
void diagnose(Fit& fit, const Objective& objective, const Offer& offer, const Discord& discord);

}  // namespace lcse
