#include "report/spectrum_plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include "report/eval_plot.hpp"
#include "report/wording.hpp"

namespace lcse {
namespace {

constexpr std::size_t most_lines = 12;
constexpr std::size_t most_spectrum_panels = 6;

std::size_t frequencies_in(const Evaluation& evaluation) { return evaluation.request.scattering.frequencies.size(); }

std::size_t probes_in(const Evaluation& evaluation) {
  return evaluation.points.size() / frequencies_in(evaluation) / evaluation.request.temperatures.size();
}

PlotAxis frequency_axis(const EvalRequest& request) {
  return {request.scattering.in_mev ? "$ω$ (meV)" : "$ω$ (unit of the couplings)",
          range_of(request.scattering.frequencies, 0)};
}

/// The values at one frequency, as if only that had been asked for.
Evaluation slice_at(const Evaluation& whole, std::size_t frequency) {
  Evaluation slice{whole.request, whole.model, whole.order, {}, {}, whole.cartesian_map};
  slice.request.scattering.frequencies = {whole.request.scattering.frequencies[frequency]};
  for (std::size_t i = frequency; i < whole.points.size(); i += frequencies_in(whole))
    slice.points.push_back(whole.points[i]);
  return slice;
}

Plot spectrum_lines(const Evaluation& evaluation) {
  const EvalRequest& request = evaluation.request;
  Plot plot{title_of(evaluation), frequency_axis(request), {value_label(request), {}}};
  const std::size_t size = frequencies_in(evaluation);
  const std::size_t count = evaluation.points.size() / size;
  Vector heights{0};
  for (std::size_t line = 0; line < std::min(count, most_lines); ++line) {
    const EvalPoint* points = &evaluation.points[line * size];
    Trace trace{fmt::format("{}, {}{}", wave_vector_label(*points, request), temperature_label(*points, request),
                            points->trusted() ? "" : " (not trusted)"),
                size < 8 ? Trace::Style::dots : Trace::Style::line, family_colour(line, std::min(count, most_lines))};
    Trace bare{line == 0 ? "bare series" : "", Trace::Style::dashed, data_colour};
    for (const EvalPoint& point : std::span(points, size)) {
      trace.points.push_back({point.frequency.value_or(0), point.estimate.value, point.estimate.spread});
      bare.points.push_back({point.frequency.value_or(0), point.bare_series.value_or(0)});
      heights.push_back(point.estimate.value + std::min(point.estimate.spread, point.estimate.value));
    }
    for (Trace* one : {&trace, &bare}) std::ranges::sort(one->points, {}, &PlotPoint::x);
    plot.traces.push_back(trace);
    if (request.bare_series) plot.traces.push_back(bare);
  }
  plot.y.range = {0, range_of(heights, 0.08).highest};
  plot.note = "Bands: the change under other terminations of the continued fraction.";
  if (count > most_lines) plot.note += fmt::format(" Only the first {} of {} lines are drawn.", most_lines, count);
  return plot;
}

/// A place between two of the given coordinates.
struct Between {
  std::size_t lower;
  std::size_t upper;
  double share;  ///< of the upper
};

/// As many even steps as there are different coordinates, which may be in any order.
std::vector<Between> even_steps(const Vector& coordinates) {
  std::map<double, std::size_t> sorted;
  for (std::size_t i = 0; i < coordinates.size(); ++i) sorted.emplace(coordinates[i], i);
  const double first = sorted.begin()->first;
  const double span = sorted.rbegin()->first - first;
  std::vector<Between> steps(std::max<std::size_t>(sorted.size(), 2));
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const double at = first + span * static_cast<double>(i) / static_cast<double>(steps.size() - 1);
    const auto lower = std::prev(sorted.upper_bound(at));
    const auto upper = std::next(lower) == sorted.end() ? lower : std::next(lower);
    steps[i] = {lower->second, upper->second, upper == lower ? 0 : (at - lower->first) / (upper->first - lower->first)};
  }
  return steps;
}

Field spectrum_field(const Evaluation& evaluation, std::size_t t, double Estimate::*part) {
  const std::size_t size = frequencies_in(evaluation);
  const EvalPoint* points = &evaluation.points[t * probes_in(evaluation) * size];
  Vector places(probes_in(evaluation));
  for (std::size_t i = 0; i < places.size(); ++i) places[i] = points[i * size].place[0];
  const std::vector<Between> columns = even_steps(places);
  Field field{{}, columns.size()};
  for (const Between& row : even_steps(evaluation.request.scattering.frequencies)) {
    const auto at = [&](std::size_t place) {
      return std::lerp(points[place * size + row.lower].estimate.*part, points[place * size + row.upper].estimate.*part,
                       row.share);
    };
    for (const Between& column : columns)
      field.values.push_back(std::lerp(at(column.lower), at(column.upper), column.share));
  }
  return field;
}

/// The narrow peak of spin diffusion near k = 0 must not set the scale, so a few of the highest values are cut off.
double top_of_scale(Vector values) {
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  if (values.empty()) return 1;
  std::ranges::sort(values);
  const double top = std::min(values.back(), 1.5 * values[values.size() * 98 / 100]);
  return top > 0 ? top : 1;
}

void add_spectrum_map(std::vector<Plot>& panels, const Evaluation& evaluation, std::size_t t) {
  const EvalRequest& request = evaluation.request;
  const std::size_t per_map = probes_in(evaluation) * frequencies_in(evaluation);
  const std::span<const EvalPoint> points(&evaluation.points[t * per_map], per_map);
  Plot plot{title_of(evaluation) + ", " + temperature_label(points[0], request), path_axis(slice_at(evaluation, 0)),
            frequency_axis(request)};
  const double top = top_of_scale(spectrum_field(evaluation, t, &Estimate::value).values);
  for (const auto part : {&Estimate::value, &Estimate::spread}) {
    const bool is_value = part == &Estimate::value;
    Field field = spectrum_field(evaluation, t, part);
    field.scale = {is_value ? value_label(request) : "spread", {0, top}};
    plot.note = is_value ? "" : "The change under other terminations of the fraction. ";
    if (std::ranges::max(field.values) > top) plot.note += "The top colour includes higher values. ";
    if (is_value && !std::ranges::all_of(points, &EvalPoint::trusted)) plot.note += "Some moments are not trusted.";
    for (double& value : field.values) value = std::isfinite(value) ? std::min(value, top) : value;
    plot.field = field;
    panels.push_back(plot);
  }
}

}  // namespace

std::vector<Plot> spectrum_panels(const Evaluation& evaluation) {
  const bool is_plane = evaluation.request.wave_vectors.shape == WaveVectors::Shape::map;
  if (!is_colour_map(evaluation)) return {spectrum_lines(evaluation)};
  const std::size_t temperatures = evaluation.request.temperatures.size();
  const std::size_t per_temperature = is_plane ? frequencies_in(evaluation) : 2;
  std::vector<Plot> panels;
  while (panels.size() < std::min(temperatures * per_temperature, most_spectrum_panels)) {
    const std::size_t t = panels.size() / per_temperature;
    if (is_plane) {
      panels.push_back(plot_of(slice_at(evaluation, panels.size() % per_temperature), t));
    } else {
      add_spectrum_map(panels, evaluation, t);
    }
  }
  if (const std::size_t left = temperatures * per_temperature - panels.size(); left > 0) {
    panels.back().note += fmt::format(" {} more maps are not drawn.", left);
  }
  return panels;
}

}  // namespace lcse
