// Residuals that turn systematic towards the cold end of a sweep, where something that the model lacks sets in.
#pragma once

#include "fit/objective.hpp"

namespace lcse {

/// Real curves stray from any model by about this much, relative. A change of the fit that gains less is not made.
inline constexpr double negligible_residual = 2.5e-4;

/// The temperature above which the residuals of the objective's one part show no trend. Nothing if they show none
/// anywhere, or if half of the range would have to go.
std::optional<double> end_of_trend(const Objective& alone, const Couplings& parameters);

}  // namespace lcse
