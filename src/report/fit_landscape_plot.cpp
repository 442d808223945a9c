// The picture of a fit's landscape.
#include <cmath>

#include "report/fit_plots.hpp"
#include "report/label.hpp"
#include "report/wording.hpp"

namespace lcse {
namespace {

/// The highest tenth of a landscape is of no interest, and nor is a floor far below any real noise.
Range colour_range(Vector values) {
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  std::ranges::sort(values);
  values.resize(values.size() - values.size() / 10);
  const Range range = range_of(values, 0, true);
  return {std::max(range.lowest, range.highest / 100), range.highest};
}

}  // namespace

Plot landscape_plot(const Fit& fit, const Landscape& landscape, Surface surface) {
  const auto axis_for = [&](const GridAxis& axis) {
    const std::vector<Unknown> unknowns = fit.problem->unknowns();
    const auto unknown = std::ranges::find(unknowns, axis.parameter.name, &Unknown::name);
    const std::string unit = unknown == unknowns.end() || unknown->unit.empty() ? "" : " (" + unknown->unit + ")";
    return PlotAxis{symbol_label(axis.parameter.name) + unit, range_of(axis.values, 0)};
  };
  const bool median = surface == Surface::median;
  Plot plot{median ? "Residual landscape" : "Residual landscape of the best approximant at each point",
            axis_for(landscape.axes[0]), axis_for(landscape.axes[1])};
  Field field{{"rms residual (%)", {}, true}, landscape.axes[0].values.size(), {}, true};
  for (const LandscapePoint& point : landscape.points) {
    field.values.push_back(100 * std::sqrt((median ? point.median_misfit : point.best_misfit()) / landscape.signal));
  }
  field.scale.range = colour_range(field.values);
  plot.field = field;
  for (std::size_t i = 0; median && i < fit.minima.size(); ++i) {
    const Solution& solution = fit.minima[i].solution;
    plot.markers.push_back({{value_of(landscape.axes[0].parameter, *fit.problem, solution),
                             value_of(landscape.axes[1].parameter, *fit.problem, solution)},
                            std::to_string(i + 1)});
  }
  for (std::size_t i = 0; !median && i < landscape.valleys.size(); ++i) {
    const std::size_t point = landscape.valleys[i];
    plot.markers.push_back({{landscape.coordinate(point, 0), landscape.coordinate(point, 1)},
                            name_of(landscape.approximants[landscape.points[point].best.value_or(0)])});
  }
  return plot;
}

}  // namespace lcse
