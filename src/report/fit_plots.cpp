// Chooses axes and traces for the curve, the residuals and the landscape.
#include "report/fit_plots.hpp"

#include <fmt/core.h>

#include <cmath>

#include "report/axes.hpp"
#include "report/wording.hpp"

namespace lcse {
namespace {

using Style = Trace::Style;

constexpr std::size_t most_dots = 1200;
constexpr int curve_steps = 240;

std::size_t minima_drawn(const Fit& fit) { return std::min<std::size_t>(fit.minima.size(), 3); }

/// Evenly chosen points of a curve that is too long to draw.
Samples thinned(SampleView samples) {
  Samples chosen;
  for (std::size_t i = 0; i < samples.size(); i += 1 + samples.size() / most_dots) chosen.push_back(samples[i]);
  return chosen;
}

PlotAxis temperature_axis(SampleView samples) {
  const bool wide = samples.back().temperature > 12 * samples.front().temperature;
  return {"T (K)", range_of({samples.front().temperature, samples.back().temperature}, 0.03, wide), wide};
}

std::string label_of(const Fit& fit, std::size_t index) {
  const Minimum& minimum = fit.minima[index];
  if (minimum.couplings.size() > 4) return fmt::format("minimum {}", index + 1);
  return fmt::format("{}, g = {:.3f}", coupling_list(fit.model, minimum.solution.couplings, " K"), minimum.g.value);
}

/// The curve goes on below the fitted range until its spread makes it meaningless.
Trace model_curve(const Fit& fit, std::size_t index, const PlotAxis& axis) {
  Trace trace{label_of(fit, index), index == 0 ? Style::line : Style::dashed, series_colour(index)};
  for (int i = curve_steps; i >= 0; --i) {
    const double temperature = value_along(axis, 1.0 * i / curve_steps);
    if (temperature <= 0) break;
    const Estimate chi = fit.minima[index].chi_at(temperature);
    if (temperature < fit.temperatures.lowest && !(chi.spread < 0.08 * chi.value)) break;
    trace.points.push_back({temperature, chi.value, chi.spread});
  }
  return trace;
}

/// The highest tenth of a landscape is of no interest, and nor is a floor far below any real noise.
Range colour_range(Vector values) {
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  std::ranges::sort(values);
  values.resize(values.size() - values.size() / 10);
  const Range range = range_of(values, 0, true);
  return {std::max(range.lowest, range.highest / 100), range.highest};
}

}  // namespace

Plot curve_plot(const Fit& fit, Ordinate ordinate) {
  // Data far below the fitted range would squeeze it into a corner.
  const SampleView shown = between(fit.data, fit.temperatures.lowest / 4, infinity);
  const bool plain = ordinate == Ordinate::chi;
  Plot plot{plain ? "Susceptibility and fit" : "χT and fit",
            temperature_axis(shown),
            {plain ? "χ (emu/mol)" : "χT (emu K/mol)", {}}};
  Trace fitted{"data", Style::dots, data_colour};
  Trace others{"not fitted", Style::rings, faint_colour};
  for (const Sample& sample : thinned(shown)) {
    const bool inside = fit.temperatures.nearest(sample.temperature) == sample.temperature;
    const double error = fit.settings.weighting == Weighting::errors ? 1 / sample.weight : 0;
    (inside ? fitted : others).points.push_back({sample.temperature, sample.chi, error});
  }
  plot.traces.push_back(fitted);
  if (!others.points.empty()) plot.traces.push_back(others);
  const std::size_t data_traces = plot.traces.size();
  for (std::size_t i = 0; i < minima_drawn(fit); ++i) plot.traces.push_back(model_curve(fit, i, plot.x));

  Vector values{0};
  for (std::size_t i = 0; i < plot.traces.size(); ++i) {
    for (Point& point : plot.traces[i].points) {
      if (!plain) point = {point.x, point.x * point.y, point.x * point.error};
      if (i < data_traces) values.push_back(point.y);
    }
  }
  plot.y.range = {range_of(values, 0).lowest, range_of(values, 0.1).highest};
  if (shown.front().temperature < fit.temperatures.lowest) {
    plot.shaded_below = Tick{fit.temperatures.lowest, fmt::format("below {:.3g} K", fit.temperatures.lowest)};
  }
  return plot;
}

Plot residual_plot(const Fit& fit) {
  const Samples samples = thinned(fit.fitted());
  // In per cent of chi, by the same measure that weights them.
  const double unit = 100 * std::sqrt(static_cast<double>(fit.points) / signal_of(fit.fitted()));
  const bool in_errors = fit.settings.weighting == Weighting::errors;
  constexpr std::array labels{"data − fit (%)", "data − fit (% of the rms χ)", "(data − fit) / error bar"};
  Plot plot{"Residuals", temperature_axis(samples), {labels[static_cast<int>(fit.settings.weighting)], {}}};
  Trace spread{"spread of the approximants", Style::thin, faint_colour};
  Vector values{0};
  for (std::size_t i = 0; i < minima_drawn(fit); ++i) {
    Trace trace{fmt::format("minimum {}", i + 1), i == 0 ? Style::dots : Style::rings, series_colour(i)};
    for (const Sample& sample : samples) {
      const Estimate chi = fit.minima[i].chi_at(sample.temperature);
      const double factor = sample.weight * (in_errors ? 1 : unit);
      values.push_back(factor * (sample.chi - chi.value));
      trace.points.push_back({sample.temperature, values.back()});
      if (i == 0) spread.points.push_back({sample.temperature, 0, factor * chi.spread});
    }
    plot.traces.push_back(trace);
  }
  plot.traces.push_back(spread);
  plot.y.range = range_of(values, 0.1);
  return plot;
}

Plot landscape_plot(const Fit& fit, const Landscape& landscape, Surface surface) {
  const auto axis_for = [](const GridAxis& axis) {
    const Parameter& parameter = axis.parameter;
    return PlotAxis{parameter.name + (parameter.amplitude ? "" : " (K)"), range_of(axis.values, 0)};
  };
  const bool median = surface == Surface::median;
  Plot plot{median ? "Residual landscape" : "Residual landscape of the best approximant at each point",
            axis_for(landscape.axes[0]), axis_for(landscape.axes[1])};
  Field field{{"rms residual (%)", {}, true}, landscape.axes[0].values.size(), {}, true};
  const double signal = signal_of(fit.fitted());
  for (const LandscapePoint& point : landscape.points) {
    field.values.push_back(100 * std::sqrt((median ? point.median_misfit : point.best_misfit()) / signal));
  }
  field.scale.range = colour_range(field.values);
  plot.field = field;
  for (std::size_t i = 0; median && i < fit.minima.size(); ++i) {
    const Solution& solution = fit.minima[i].solution;
    plot.markers.push_back(
        {{landscape.axes[0].parameter.value_in(solution), landscape.axes[1].parameter.value_in(solution)},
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
