// Every point of every curve with its model, for plotting elsewhere.
#pragma once

#include "fit/fit.hpp"

namespace lcse {

/// A row for each measured point. The model is that of the best minimum: the magnet plus the background, which is the
/// sum of the parts that have a column each. It is left out where it is not known to 20 %.
std::string curves_csv(const Fit& fit);

}  // namespace lcse
