// The noise of each curve, as its residuals show it, and whether the curves agree.
#pragma once

#include "fit/objective.hpp"

namespace lcse {

/// Residuals that follow their neighbours are worth fewer independent points: this many of them count as one.
double repeats_in(std::span<const double> residuals);

/// The variance of one residual of a fit, raised to allow for that.
double residual_variance(const Objective& objective, const Solution& solution);

/// Sets the noise of each part from its residuals when it is fitted alone, so that no curve loses weight merely
/// because the others pull the fit away from it.
void measure_noise(Objective& objective, const Couplings& parameters, int threads);

struct Discord {
  Vector of_parts;      ///< how much lower the misfit of each part gets when it is fitted alone
  double variance = 1;  ///< the factor on all variances that would make the sum of these what chance gives
  bool significant = false;
};

Discord discord_at(const Objective& objective, const Solution& solution, int threads);

}  // namespace lcse
