// The pictures of a fit.
#pragma once

#include "fit/fit.hpp"
#include "report/plot.hpp"

namespace lcse {

enum class Ordinate : std::uint8_t { chi, chi_times_t };

/// The data, and the best minima with the spread of their approximants.
Plot curve_plot(const Fit& fit, Ordinate ordinate);

Plot residual_plot(const Fit& fit);

enum class Surface : std::uint8_t { median, best_approximant };

Plot landscape_plot(const Fit& fit, const Landscape& landscape, Surface surface);

}  // namespace lcse
