// Chooses axes and traces for each shape of evaluation.
#include "report/eval_plot.hpp"

#include <fmt/core.h>

#include <cmath>
#include <span>

#include "report/wording.hpp"

namespace lcse {
namespace {

using Shape = WaveVectors::Shape;
using Style = Trace::Style;
using Curve = std::vector<const EvalPoint*>;

constexpr std::size_t most_curves = 6;

std::string value_label(const EvalRequest& request) {
  constexpr std::array labels{"χ per site", "C per site", "E per site", "entropy per site", "S(k)"};
  return request.g ? "χ (emu/mol)" : labels[static_cast<int>(request.quantity)];
}

bool roughly_known(const EvalPoint& point) { return point.estimate.spread <= 0.2 * std::abs(point.estimate.value); }

/// Stray approximants must not set the scale, so it is taken from the values that are at least roughly known.
PlotAxis value_axis(const Evaluation& evaluation) {
  Vector known;
  Vector all;
  for (const EvalPoint& point : evaluation.points) {
    all.push_back(point.estimate.value);
    if (point.temperature >= 0.75 * point.trusted_above && roughly_known(point)) {
      known.push_back(all.back());
    }
  }
  return {value_label(evaluation.request), range_of(known.size() < 2 ? all : known, 0.08)};
}

double abscissa(const EvalPoint& point) { return point.place.empty() ? point.temperature : point.place[0]; }

void add_details(Plot& plot, const Curve& curve, bool labelled) {
  for (std::size_t i = 0; i < curve.front()->approximants.size(); ++i) {
    Trace trace{labelled && i == 0 ? "single approximants" : "", Style::thin, faint_colour};
    for (const EvalPoint* point : curve) {
      const SingleValue& single = point->approximants[i];
      trace.points.push_back({abscissa(*point), single.sound ? single.value : infinity});
    }
    plot.traces.push_back(trace);
  }
  if (!curve.front()->bare_series) return;
  Trace bare{labelled ? "bare series" : "", Style::dashed, data_colour};
  for (const EvalPoint* point : curve) bare.points.push_back({abscissa(*point), point->bare_series.value_or(0)});
  plot.traces.push_back(bare);
}

void add_curve(Plot& plot, Curve curve, const std::string& label, std::size_t index) {
  std::ranges::stable_sort(curve, {}, [](const EvalPoint* point) { return abscissa(*point); });
  add_details(plot, curve, index == 0);
  Trace trace{label, curve.size() < 8 ? Style::dots : Style::line, series_colour(index)};
  for (const EvalPoint* point : curve) {
    const bool drawn = point->trusted() || roughly_known(*point);
    trace.points.push_back({abscissa(*point), drawn ? point->estimate.value : infinity, point->estimate.spread});
  }
  plot.traces.push_back(trace);
}

std::size_t places_in(const Evaluation& evaluation) {
  return evaluation.points.size() / evaluation.request.temperatures.size();
}

void draw_against_temperature(Plot& plot, const Evaluation& evaluation) {
  const Vector& temperatures = evaluation.request.temperatures;
  const bool wide = std::ranges::max(temperatures) > 30 * std::ranges::min(temperatures);
  plot.x = {"T", range_of(temperatures, 0.02, wide), wide};
  const std::size_t places = places_in(evaluation);
  double trusted_above = 0;
  for (std::size_t place = 0; place < std::min(places, most_curves); ++place) {
    Curve curve;
    for (std::size_t i = place; i < evaluation.points.size(); i += places) curve.push_back(&evaluation.points[i]);
    trusted_above = std::max(trusted_above, curve.front()->trusted_above);
    std::string label = curve.front()->k.empty() ? "median and spread" : "at the peak";
    if (evaluation.request.wave_vectors.shape == Shape::points) label = bracketed(curve.front()->reduced_k);
    add_curve(plot, curve, label, place);
  }
  plot.shaded_below = Tick{trusted_above, "not trusted"};
}

void draw_path(Plot& plot, const Evaluation& evaluation) {
  const std::vector<EvalPoint>& points = evaluation.points;
  const std::size_t places = places_in(evaluation);
  plot.x = {"k (reciprocal lattice units)", range_of({0, abscissa(points.back())}, 0)};
  for (std::size_t i = 0; i < places; i += evaluation.request.wave_vectors.resolution) {
    plot.x.ticks.push_back({abscissa(points[i]), bracketed(points[i].reduced_k, 3)});
  }
  for (std::size_t t = 0; t < std::min(points.size() / places, most_curves); ++t) {
    Curve curve;
    for (std::size_t i = 0; i < places; ++i) curve.push_back(&points[t * places + i]);
    add_curve(plot, curve, fmt::format("T = {:.4g}", curve.front()->temperature), t);
  }
}

void draw_map(Plot& plot, const Evaluation& evaluation) {
  const std::span<const EvalPoint> points(evaluation.points.data(), places_in(evaluation));
  const Vectors& given = evaluation.request.wave_vectors.given;
  const Range range = range_of({points.front().place[0], points.back().place[0]}, 0);
  plot.x = {evaluation.cartesian_map ? "k along x" : "multiples of " + bracketed(given[1]), range};
  plot.y = {evaluation.cartesian_map ? "k along y" : "multiples of " + bracketed(given[2]), range};
  plot.square = true;
  plot.title += fmt::format(", T = {:.3g}", points.front().temperature);
  Field field{{"S(k)", {}}, static_cast<std::size_t>(evaluation.request.wave_vectors.resolution) + 1};
  for (const EvalPoint& point : points) {
    field.values.push_back(roughly_known(point) ? point.estimate.value : infinity);
  }
  field.scale.range = range_of(field.values, 0);
  plot.field = field;
  const Vector& peak = evaluation.peaks.front().k;
  const auto agree = [](double a, double b) { return std::abs(a - b) < 1e-3; };
  if (evaluation.cartesian_map && std::equal(peak.begin() + 2, peak.end(), points.front().k.begin() + 2, agree)) {
    plot.markers.push_back({{peak[0], peak[1]}, bracketed(evaluation.peaks.front().reduced_k, 3)});
  }
}

}  // namespace

Plot plot_of(const Evaluation& evaluation) {
  const EvalRequest& request = evaluation.request;
  Plot plot{coupling_list(evaluation.model, request.couplings), {}, value_axis(evaluation)};
  if (request.wave_vectors.shape == Shape::map) {
    draw_map(plot, evaluation);
  } else if (request.wave_vectors.shape == Shape::path) {
    draw_path(plot, evaluation);
  } else {
    draw_against_temperature(plot, evaluation);
  }
  return plot;
}

}  // namespace lcse
