// The pictures of S(k, omega): lines at single wave vectors, or a colour map over a path or over Q.
#pragma once

#include "evaluation/evaluation.hpp"
#include "report/plot.hpp"

namespace lcse {

/// The evaluation must have more than one frequency. A colour map has its spread beside it, on the same scale.
std::vector<Plot> spectrum_panels(const Evaluation& evaluation);

}  // namespace lcse
