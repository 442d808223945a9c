// The pictures of a fit.
#pragma once

#include "fit/fit.hpp"
#include "report/plot.hpp"

namespace lcse {

struct CaptionedPlot {
  Plot plot;
  std::string caption;
};

/// In pairs. For each file: its data with the best minima, and the residuals. A susceptibility also has 1 / chi and
/// chi T, and a specific heat its magnetic part and C / T.
std::vector<CaptionedPlot> curve_panels(const Fit& fit);

/// Those panels as one figure, or the one with that letter.
Picture fit_picture(const Fit& fit, const std::optional<std::string>& panel = {});

enum class Surface : std::uint8_t { median, best_approximant };

Plot landscape_plot(const Fit& fit, const Landscape& landscape, Surface surface);

}  // namespace lcse
