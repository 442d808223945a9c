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

/// How well each kind of curve is usually measured, relative, in the order of CurveKind.
inline constexpr std::array usual_precision{0.005, 0.01, 0.005, 0.03, 0.03};

struct Discord {
  Vector of_parts;    ///< how much lower the misfit of each part gets when it is fitted alone
  double excess = 0;  ///< the sum of these, over what chance gives
  double variance =
      1;  ///< the factor on all variances: that excess, if it is no chance and the noise does not cover it
  bool significant = false;
};

/// Curves that disagree have systematic errors, which say nothing in their scatter. So each gets one in proportion to
/// its usual precision, just large enough for them to agree (as Paule and Mandel combine discrepant means). Returns the
/// discord before that, with the variance that remains.
Discord reconcile(Objective& objective, Couplings parameters, int threads);

struct BestScale {
  double factor = 1;
  double misfit = infinity;  ///< without the priors
};

/// The factor on the values of one file with which the curves are fitted best, near that solution.
BestScale best_scale(const Objective& objective, const Solution& solution, std::size_t file);

}  // namespace lcse
