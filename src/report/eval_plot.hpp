// The picture of an evaluation: a curve in temperature, S(k) along a path, or a map of S(k).
#pragma once

#include "analysis/evaluation.hpp"
#include "report/plot.hpp"

namespace lcse {

/// A map is drawn at the first temperature.
Plot plot_of(const Evaluation& evaluation);

}  // namespace lcse
