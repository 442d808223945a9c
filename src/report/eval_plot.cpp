// Chooses axes and traces for each shape of evaluation.
#include "report/eval_plot.hpp"

#include <fmt/format.h>

#include <cmath>
#include <span>

#include "evaluation/tensor_evaluation.hpp"
#include "report/label.hpp"
#include "report/spectrum_plot.hpp"
#include "report/wording.hpp"

namespace lcse {
namespace {

using Shape = WaveVectors::Shape;
using Style = Trace::Style;
using PointsOnCurve = std::vector<const EvalPoint*>;

constexpr std::size_t most_curves = 12;
constexpr std::size_t most_maps = 6;

std::string scattering_label(const EvalRequest& request) {
  const bool is_powder = request.wave_vectors.shape == Shape::powder;
  const char* k = is_powder ? "Q" : "k";
  if (request.quantity == Quantity::static_susceptibility)
    return fmt::format("$χ({})${}", k, request.g ? " (emu/mol)" : "");
  if (request.quantity == Quantity::frequency_moment)
    return fmt::format("$m$_{{{}}}$({})$", request.scattering.moment, k);
  return fmt::format("${}({}{})${}", request.scattering.ions ? "I" : "S", k,
                     request.quantity == Quantity::dynamic_structure_factor ? ", ω" : "",
                     request.scattering.in_mev ? " (1/meV)" : "");
}

bool roughly_known(const EvalPoint& point) { return point.estimate.spread <= 0.2 * std::abs(point.estimate.value); }

/// Stray approximants must not set the scale, so it is taken from the values that are at least roughly known.
PlotAxis value_axis(const Evaluation& evaluation) {
  Vector known;
  Vector all;
  for (const EvalPoint& point : evaluation.points) {
    all.push_back(point.estimate.value);
    const bool on_path = !point.place.empty();
    if ((on_path || point.temperature >= 0.75 * point.trusted_above) && roughly_known(point)) {
      known.push_back(all.back());
    }
  }
  return {value_label(evaluation.request), range_of(known.size() < 2 ? all : known, 0.08)};
}

double abscissa(const EvalPoint& point) { return point.place.empty() ? point.temperature : point.place[0]; }

void add_details(Plot& plot, const PointsOnCurve& curve, bool labelled) {
  for (std::size_t i = 0; i < curve.front()->approximants.size(); ++i) {
    Trace trace{labelled && i == 0 ? "single approximants" : "", Style::thin, faint_colour};
    for (const EvalPoint* point : curve) {
      const SingleValue& single = point->approximants[i];
      trace.points.push_back({abscissa(*point), single.sound() ? single.value : infinity});
    }
    plot.traces.push_back(trace);
  }
  if (!curve.front()->bare_series) return;
  Trace bare{labelled ? "bare series" : "", Style::dashed, data_colour};
  for (const EvalPoint* point : curve) bare.points.push_back({abscissa(*point), point->bare_series.value_or(0)});
  plot.traces.push_back(bare);
}

void add_curve(Plot& plot, PointsOnCurve curve, const std::string& label, std::size_t index, std::size_t count) {
  std::ranges::stable_sort(curve, {}, [](const EvalPoint* point) { return abscissa(*point); });
  add_details(plot, curve, index == 0);
  Trace trace{label, curve.size() < 8 ? Style::dots : Style::line, family_colour(index, std::min(count, most_curves))};
  for (const EvalPoint* point : curve) {
    const bool drawn = point->trusted() || roughly_known(*point);
    trace.points.push_back({abscissa(*point), drawn ? point->estimate.value : infinity, point->estimate.spread});
  }
  plot.traces.push_back(trace);
  if (count > most_curves) plot.note = fmt::format("Only the first {} of {} curves are drawn.", most_curves, count);
}

std::string wave_vector_unit(const EvalRequest& request) {
  return request.wave_vectors.cartesian ? "Cartesian" : "reciprocal lattice units";
}

bool is_in_kelvin(const EvalRequest& request) { return request.in_laboratory_units() || request.scattering.in_mev; }

/// For an axis of temperatures or other energies.
std::string energy_unit(const EvalRequest& request) {
  return is_in_kelvin(request) ? " (K)" : " (unit of the couplings)";
}

std::size_t places_in(const Evaluation& evaluation) {
  return evaluation.points.size() / evaluation.request.temperatures.size();
}

void draw_against_temperature(Plot& plot, const Evaluation& evaluation) {
  const Vector& temperatures = evaluation.request.temperatures;
  const bool wide = std::ranges::max(temperatures) > 30 * std::ranges::min(temperatures);
  plot.x = {"$T$" + energy_unit(evaluation.request), range_of(temperatures, 0.02, wide), wide};
  const std::size_t places = places_in(evaluation);
  double trusted_above = 0;
  for (std::size_t place = 0; place < std::min(places, most_curves); ++place) {
    PointsOnCurve curve;
    for (std::size_t i = place; i < evaluation.points.size(); i += places) curve.push_back(&evaluation.points[i]);
    trusted_above = std::max(trusted_above, curve.front()->trusted_above);
    std::string label = curve.front()->k.empty() ? "value and error" : "at the peak";
    if (evaluation.request.wave_vectors.shape != Shape::peak)
      label = wave_vector_label(*curve.front(), evaluation.request);
    add_curve(plot, curve, label, place, places);
  }
  plot.shaded_below = Tick{trusted_above, "not trusted"};
}

/// The components that are not zero. One off the diagonal may vanish, so whether a point is drawn is decided by the
/// mean.
Plot tensor_plot(const Evaluation& evaluation) {
  Plot plot = plot_of(evaluation);
  plot.traces.clear();
  Vector shown;
  for (std::size_t component = 0; component < tensor_components.size(); ++component) {
    Trace trace{fmt::format("$χ_{{{}}}$", tensor_components.at(component)),
                evaluation.points.size() < 8 ? Style::dots : Style::line, series_colour(component)};
    for (const EvalPoint& point : evaluation.points) {
      const auto [value, spread] = point.tensor[component];
      const bool drawn = point.trusted() || spread <= 0.2 * std::abs(point.estimate.value);
      trace.points.push_back({point.temperature, drawn ? value : infinity, spread});
    }
    if (std::ranges::all_of(evaluation.points, [&](const auto& one) { return one.tensor[component].value == 0; }))
      continue;
    std::ranges::sort(trace.points, {}, &PlotPoint::x);
    for (const PlotPoint& point : trace.points) shown.push_back(point.y);
    plot.traces.push_back(trace);
  }
  plot.y.range = range_of(shown, 0.08);
  return plot;
}

/// A curve in a field or along a path. Each point has its own limit, past which it is dashed.
void add_flagged_curve(Plot& plot, std::span<const EvalPoint> points, const std::string& label, std::size_t index,
                       std::size_t count) {
  PointsOnCurve curve(points.size());
  std::ranges::transform(points, curve.begin(), [](const EvalPoint& point) { return &point; });
  std::ranges::stable_sort(curve, {}, [](const EvalPoint* point) { return abscissa(*point); });
  add_curve(plot, curve, label, index, count);
  if (std::ranges::all_of(points, &EvalPoint::trusted)) return;
  Trace& solid = plot.traces.back();
  const bool as_line = solid.style == Style::line;
  Trace doubtful{"", as_line ? Style::dashed : Style::rings, solid.colour, solid.points};
  for (std::size_t i = 0; i < curve.size(); ++i) {
    if (!curve[i]->trusted()) {
      solid.points[i].y = infinity;
    } else if (!as_line ||
               (curve[i - (i > 0 ? 1 : 0)]->trusted() && curve[std::min(i + 1, curve.size() - 1)]->trusted())) {
      doubtful.points[i].y = infinity;
    }
  }
  plot.traces.push_back(doubtful);
}

void explain_flags(Plot& plot, const Evaluation& evaluation, std::size_t points_on_curve) {
  if (std::ranges::all_of(evaluation.points, &EvalPoint::trusted)) return;
  plot.note += fmt::format("{}{}: not trusted. Points that are not known to 20 % are left out.",
                           plot.note.empty() ? "" : " ", points_on_curve < 8 ? "Rings" : "Dashed");
}

/// Against the field or the temperature, whichever has more values, with a curve for each value of the other.
void draw_in_field(Plot& plot, const Evaluation& evaluation) {
  const EvalRequest& request = evaluation.request;
  const bool isotherms = request.fields.size() > request.temperatures.size();
  const Vector& along = isotherms ? request.fields : request.temperatures;
  const Vector& family = isotherms ? request.temperatures : request.fields;
  const bool kelvin = request.in_laboratory_units();
  const bool wide = !isotherms && std::ranges::max(along) > 30 * std::ranges::min(along);
  const auto name = [&](bool of_field) { return !of_field ? "$T$" : request.in_tesla ? "$μ$_{0}$H$" : "$h$"; };
  const auto unit = [&](bool of_field) { return of_field && request.in_tesla ? "T" : "K"; };
  plot.x = {name(isotherms) + (isotherms && request.in_tesla ? " (T)" : energy_unit(request)),
            range_of(along, 0.02, wide), wide};
  for (std::size_t index = 0; index < std::min(family.size(), most_curves); ++index) {
    std::vector<EvalPoint> points(along.size());
    for (std::size_t i = 0; i < along.size(); ++i) {
      points[i] = evaluation.points[isotherms ? index * along.size() + i : i * family.size() + index];
      points[i].place = {along[i]};
    }
    const std::string label = fmt::format("{} = {:.4g}{}{}", name(!isotherms), family[index], kelvin ? " " : "",
                                          kelvin ? unit(!isotherms) : "");
    add_flagged_curve(plot, points, label, index, family.size());
  }
  explain_flags(plot, evaluation, along.size());
}

void draw_path(Plot& plot, const Evaluation& evaluation) {
  const std::vector<EvalPoint>& points = evaluation.points;
  const std::size_t places = places_in(evaluation);
  plot.x = path_axis(evaluation);
  for (std::size_t t = 0; t < std::min(points.size() / places, most_curves); ++t) {
    const std::span<const EvalPoint> curve(&points[t * places], places);
    add_flagged_curve(plot, curve, temperature_label(curve.front(), evaluation.request), t, points.size() / places);
  }
  explain_flags(plot, evaluation, places);
}

/// In the coordinates of the map's axes. S(k) = S(-k), so either peak will do.
void mark_peak(Plot& plot, std::span<const EvalPoint> map, const Vector& peak, bool say_if_absent) {
  const auto side = static_cast<std::size_t>(std::lround(std::sqrt(map.size())));
  Vectors edges{map[side - 1].k, map[map.size() - side].k};
  for (Vector& edge : edges) add_scaled(edge, -1, map.front().k);
  for (const double sign : {1, -1}) {
    Vector rest(peak.size());
    add_scaled(rest, sign, peak);
    add_scaled(rest, -1, map.front().k);
    const Vector shares = least_squares(edges, rest);
    for (std::size_t i = 0; i < 2; ++i) add_scaled(rest, -shares[i], edges[i]);
    if (dot(rest, rest) > 1e-6 || !(std::max(std::abs(shares[0] - 0.5), std::abs(shares[1] - 0.5)) < 0.501)) continue;
    const double u = std::lerp(plot.x.range.lowest, plot.x.range.highest, shares[0]);
    const double v = std::lerp(plot.y.range.lowest, plot.y.range.highest, shares[1]);
    plot.markers.push_back({{u, v}, bracketed({u, v}, 2)});
    return;
  }
  if (say_if_absent) plot.note += " The peak lies off this plane.";
}

/// The map at temperature number `t`.
void draw_map(Plot& plot, const Evaluation& evaluation, std::size_t t) {
  const std::span<const EvalPoint> points(&evaluation.points[t * places_in(evaluation)], places_in(evaluation));
  const Vectors& given = evaluation.request.wave_vectors.given;
  const Range range = range_of({points.front().place[0], points.back().place[0]}, 0);
  plot.x = {evaluation.cartesian_map ? "$k_{x}$ (radians per unit of length)" : "$u$, along " + bracketed(given[1]),
            range};
  plot.y = {evaluation.cartesian_map ? "$k_{y}$ (radians per unit of length)" : "$v$, along " + bracketed(given[2]),
            range};
  plot.square = true;
  plot.title += ", " + temperature_label(points.front(), evaluation.request);
  Field field{{value_label(evaluation.request), {}},
              static_cast<std::size_t>(evaluation.request.wave_vectors.resolution) + 1};
  for (const EvalPoint& point : points) {
    field.values.push_back(roughly_known(point) ? point.estimate.value : infinity);
  }
  field.scale.range = range_of(field.values, 0);
  plot.field = field;
  plot.note = "Cartesian.";
  if (!evaluation.cartesian_map) {
    plot.note = fmt::format("Centre {}; {}.", bracketed(given[0]), wave_vector_unit(evaluation.request));
  }
  if (!std::ranges::all_of(points, roughly_known)) plot.note += " Grey: not known to 20 %.";
  if (t < evaluation.peaks.size()) mark_peak(plot, points, evaluation.peaks[t].k, evaluation.cartesian_map);
}

}  // namespace

std::string title_of(const Evaluation& evaluation) {
  return couplings_label(evaluation.model, evaluation.request.couplings, is_in_kelvin(evaluation.request) ? " K" : "");
}

std::string temperature_label(const EvalPoint& point, const EvalRequest& request) {
  return fmt::format("$T$ = {:.4g}{}", point.temperature, is_in_kelvin(request) ? " K" : "");
}

std::string value_label(const EvalRequest& request) {
  const auto label = [&](const std::string& symbol, const std::string& unit) {
    return symbol + (request.in_laboratory_units() ? " (" + unit + ")" : " per site");
  };
  const Quantity quantity = request.quantity;
  if (powers_of_moment(quantity) == 2) {
    const bool in_field = std::ranges::any_of(request.fields, [](double field) { return field != 0; });
    return label(!in_field ? "$χ$" : quantity == Quantity::susceptibility ? "d$M$/d$H$" : "$M$/$H$", "emu/mol");
  }
  if (quantity == Quantity::magnetisation) return label("$M$", "$μ$_{B} per site");
  if (quantity == Quantity::specific_heat) return label("$C$", "J/(mol K)");
  if (quantity == Quantity::entropy) return label("entropy", "J/(mol K)");
  if (quantity == Quantity::energy) return label("$E$", "J/mol");
  if (quantity == Quantity::free_energy) return label("$F$", "J/mol");
  return scattering_label(request);
}

std::string wave_vector_label(const EvalPoint& point, const EvalRequest& request) {
  if (point.q) return fmt::format("$Q$ = {:.3g}", *point.q);
  return bracketed(request.wave_vectors.cartesian ? point.k : point.reduced_k, 3);
}

PlotAxis path_axis(const Evaluation& evaluation) {
  const EvalRequest& request = evaluation.request;
  const std::span<const EvalPoint> points(evaluation.points.data(), places_in(evaluation));
  Vector places(points.size());
  std::ranges::transform(points, places.begin(), abscissa);
  if (request.wave_vectors.shape == Shape::powder) {
    const bool in_angstroms = request.scattering.ions && !request.scattering.ions->empty();
    return {in_angstroms ? "$Q$ (Å^{−1})" : "$Q$ (radians per unit of length)", range_of(places, 0)};
  }
  PlotAxis axis{"$k$ (" + wave_vector_unit(request) + ")", range_of(places, 0)};
  for (std::size_t i = 0; i < points.size(); i += request.wave_vectors.resolution) {
    axis.ticks.push_back({places[i], wave_vector_label(points[i], request)});
  }
  return axis;
}

bool is_colour_map(const Evaluation& evaluation) {
  const WaveVectors& wanted = evaluation.request.wave_vectors;
  return wanted.shape == Shape::map ||
         (evaluation.request.scattering.frequencies.size() > 1 && !evaluation.points.front().place.empty());
}

std::string couplings_label(const Model& model, const Couplings& couplings, std::string_view unit) {
  std::string label;
  for (std::size_t i = 0; i < couplings.size(); ++i) {
    label += fmt::format("{}{} = {}{:.4g}{}", i > 0 ? ", " : "", symbol_label(variable_name(model, i)),
                         couplings[i] < 0 ? "−" : "", std::abs(couplings[i]),
                         i < model.lattice.couplings.size() ? unit : "");
  }
  return label;
}

Plot plot_of(const Evaluation& evaluation, std::size_t map) {
  const EvalRequest& request = evaluation.request;
  Plot plot{title_of(evaluation), {}, value_axis(evaluation)};
  if (const std::optional<double> omega = evaluation.points.front().frequency) {
    plot.title += fmt::format(", $ω$ = {:.4g}{}", *omega, request.scattering.in_mev ? " meV" : "");
  }
  if (request.wave_vectors.shape == Shape::map) {
    draw_map(plot, evaluation, map);
  } else if (!evaluation.points.front().place.empty()) {
    draw_path(plot, evaluation);
  } else if (!request.fields.empty()) {
    draw_in_field(plot, evaluation);
  } else {
    draw_against_temperature(plot, evaluation);
  }
  return plot;
}

std::vector<Plot> panels_of(const Evaluation& evaluation) {
  const EvalRequest& request = evaluation.request;
  if (request.scattering.frequencies.size() > 1) return spectrum_panels(evaluation);
  if (request.whole_tensor) return {plot_of(evaluation), tensor_plot(evaluation)};
  const std::size_t count = request.wave_vectors.shape == Shape::map ? request.temperatures.size() : 1;
  std::vector<Plot> panels(std::min(count, most_maps));
  for (std::size_t t = 0; t < panels.size(); ++t) panels[t] = plot_of(evaluation, t);
  if (count > most_maps) panels.back().note += fmt::format(" {} more maps are not drawn.", count - most_maps);
  return panels;
}

}  // namespace lcse
