// Chooses axes and traces for the curves and their residuals.
#include "report/fit_plots.hpp"

#include <fmt/format.h>

#include <cmath>

#include "report/axes.hpp"
#include "report/eval_plot.hpp"
#include "report/fit_labels.hpp"
#include "report/label.hpp"

namespace lcse {
namespace {

constexpr std::size_t most_dots = 1200;
constexpr int curve_steps = 160;

enum class Ordinate : std::uint8_t { plain, inverse, times_t, over_t, magnetic };

PlotPoint transformed(PlotPoint point, Ordinate ordinate) {
  if (ordinate == Ordinate::times_t) return {point.x, point.x * point.y, point.x * point.error};
  if (ordinate == Ordinate::over_t) return {point.x, point.y / point.x, point.error / point.x};
  return ordinate == Ordinate::inverse ? PlotPoint{point.x, 1 / point.y, point.error / (point.y * point.y)} : point;
}

/// Outside the fitted range, a line ends where its relative error passes this, so that it shows no spike.
constexpr double drawn_error = 0.02;

/// Where the cold points would run off the top, as a ferromagnet's do, the axis becomes logarithmic.
void show_cold_points(Plot& plot, std::span<const Trace> data) {
  Vector values;
  for (const Trace& trace : data) {
    for (const PlotPoint& point : trace.points) values.push_back(point.y);
  }
  const Range all = range_of(values, 0);
  if (all.highest <= plot.y.range.highest) return;
  const bool is_wide = all.lowest > 0 && all.highest > 4 * plot.y.range.highest;
  plot.y = {plot.y.label, is_wide ? range_of(values, 0.05, true) : Range{plot.y.range.lowest, 1.05 * all.highest},
            is_wide};
}

/// The curves of one file, which share their panels.
class FilePanels {
 public:
  FilePanels(const Fit& fit, std::size_t file) : fit_(fit) {
    for (std::size_t i = 0; i < fit.curves.size(); ++i) {
      if (fit.problem->curves[i].file == file) curves_.push_back(i);
    }
    kind_ = curve(0).kind;
    for (std::size_t c = 0; c < curves_.size(); ++c) {
      const std::size_t stride = 1 + curve(c).samples.size() * curves_.size() / most_dots;
      Samples& shown = shown_.emplace_back();
      for (std::size_t i = 0; i < curve(c).samples.size(); i += stride) shown.push_back(curve(c).samples[i]);
      if (stride > 1) note_ = fmt::format("one point in {} is drawn", stride);
    }
  }

  [[nodiscard]] CurveKind kind() const { return kind_; }
  [[nodiscard]] bool has_fitted_points() const {
    return std::ranges::any_of(curves_, [&](std::size_t i) { return fit_.curves[i].points > 0; });
  }

  [[nodiscard]] Plot curve_plot(Ordinate ordinate) const {
    const KindLabels& labels = labels_of(kind_);
    Plot plot{
        labels.title, x_axis(true, ordinate == Ordinate::inverse || kind_ == CurveKind::magnetisation), {labels.y, {}}};
    if (ordinate == Ordinate::inverse) plot = {"Inverse susceptibility", plot.x, {"1/$χ$ (mol/emu)", {}}};
    if (ordinate == Ordinate::times_t) plot = {"Curie product", plot.x, {"$χT$ (emu K/mol)", {}}};
    if (ordinate == Ordinate::over_t) plot.y.label = "$C$/$T$ (J/(mol K^{2}))";
    if (ordinate == Ordinate::magnetic) plot = {"Magnetic specific heat", plot.x, {"$C$_{mag} (J/(mol K))", {}}};
    if (curves_.size() == 1) plot.title += conditions_of(curve(0));
    plot.note = note_;
    Trace unfitted{"not fitted", Trace::Style::rings, faint_colour};
    for (std::size_t c = 0; c < curves_.size(); ++c) plot.traces.push_back(dots(c, ordinate, unfitted));
    const std::size_t data_traces = plot.traces.size();
    if (!unfitted.points.empty()) plot.traces.insert(plot.traces.begin(), unfitted);
    add_model(plot, ordinate);
    for (Trace& trace : plot.traces) {
      for (PlotPoint& point : trace.points) point = transformed(point, ordinate);
    }
    const std::span fitted(plot.traces.data() + (unfitted.points.empty() ? 0 : 1), data_traces);
    plot.y.range = y_range(fitted, plot.traces.front(), plot.x.range);
    if (kind_ == CurveKind::crystal_scattering) plot.x.range = plot.y.range;
    if (against_temperature(kind_) && ordinate != Ordinate::inverse)
      show_cold_points(plot, std::span(plot.traces.data(), fitted.data() + data_traces));
    const Range range = fit_.curves[curves_[0]].range;
    if (curves_.size() == 1 && against_temperature(kind_) && curve(0).samples.front().temperature < range.lowest) {
      plot.shaded_below = Tick{range.lowest, fmt::format("below {:.3g} K", range.lowest)};
    }
    plot.shaded = curve(0).excluded;
    return plot;
  }

  [[nodiscard]] Plot residual_plot() const {
    const bool in_errors = curve(0).weighting == Weighting::errors;
    const bool relative = curve(0).weighting == Weighting::relative;
    Plot plot{"Residuals",
              x_axis(false, false),
              {in_errors  ? "(data − fit) / error bar"
               : relative ? "data − fit (%)"
                          : "data − fit (% of the rms value)",
               {}}};
    plot.note = note_;
    Trace spread{"error of the model", Trace::Style::thin, faint_colour};
    Vector places;
    Vector values{0};
    for (std::size_t c = 0; c < curves_.size(); ++c) {
      Samples samples = shown_[c];
      std::erase_if(samples, [&](const Sample& sample) { return !is_fitted(c, sample); });
      // In per cent, by the same measure that weights them.
      const double unit = in_errors ? 1 : 100 * std::sqrt(static_cast<double>(samples.size()) / signal_of(samples));
      for (std::size_t m = 0; m < minima_drawn() && !samples.empty(); ++m) {
        const std::string name = minima_drawn() > 1 ? fmt::format("minimum {}", m + 1) : "";
        Trace trace{curves_.size() > 1 ? literal_label(curve(c).label) : name,
                    m == 0 ? Trace::Style::dots : Trace::Style::rings, colour(c, m)};
        const std::vector<Estimate> model = fit_.predict(fit_.minima[m], curves_[c], samples);
        for (std::size_t i = 0; i < samples.size(); ++i) {
          places.push_back(kind_ == CurveKind::crystal_scattering ? model[i].value : abscissa(samples[i], kind_));
          values.push_back(unit * samples[i].weight * (samples[i].value - model[i].value));
          trace.points.push_back({places.back(), values.back()});
          if (m == 0) spread.points.push_back({places.back(), 0, unit * samples[i].weight * model[i].spread});
        }
        plot.traces.push_back(trace);
      }
    }
    if (curves_.size() == 1 && kind_ != CurveKind::crystal_scattering) plot.traces.push_back(spread);
    if (kind_ == CurveKind::crystal_scattering) plot.x.range = range_of(places, 0.05);
    plot.y.range = range_of(values, 0.1);
    return plot;
  }

 private:
  [[nodiscard]] const Curve& curve(std::size_t c) const { return fit_.problem->curves[curves_[c]]; }
  [[nodiscard]] bool is_fitted(std::size_t c, const Sample& sample) const {
    return fit_.curves[curves_[c]].fitted[sample.first];
  }
  [[nodiscard]] std::size_t minima_drawn() const {
    return curves_.size() > 1 ? 1 : std::min<std::size_t>(fit_.minima.size(), 3);
  }
  [[nodiscard]] std::string colour(std::size_t c, std::size_t minimum) const {
    return curves_.size() > 1 ? family_colour(c, curves_.size()) : series_colour(minimum);
  }

  /// The fitted range, or all the data but those that are far hotter.
  [[nodiscard]] PlotAxis x_axis(bool with_unfitted, bool from_zero) const {
    Vector ends;
    for (std::size_t c = 0; c < curves_.size(); ++c) {
      const FittedCurve& fitted = fit_.curves[curves_[c]];
      if (fitted.points == 0) continue;
      const Range data{abscissa(curve(c).samples.front(), kind_), abscissa(curve(c).samples.back(), kind_)};
      const double hottest = against_temperature(kind_) ? data.nearest(1.4 * fitted.range.highest) : data.highest;
      ends.push_back(with_unfitted ? data.lowest : fitted.range.lowest);
      ends.push_back(with_unfitted ? hottest : fitted.range.highest);
    }
    const auto [lowest, highest] = std::ranges::minmax(ends);
    const bool wide = against_temperature(kind_) && highest > 12 * lowest && !from_zero;
    const Range range = range_of(ends, 0.03, wide);
    return {labels_of(kind_).x, from_zero ? Range{0, range.highest} : range, wide};
  }

  /// That of the fitted points, from zero, and of the others as far as they leave those at least half of the height.
  [[nodiscard]] static Range y_range(std::span<const Trace> fitted, const Trace& others, Range x) {
    Vector values{0};
    for (const Trace& trace : fitted) {
      for (const PlotPoint& point : trace.points) values.push_back(point.y);
    }
    const Range room = range_of(values, 1);
    for (const PlotPoint& point : others.points) {
      if (x.contains(point.x) && room.contains(point.y)) values.push_back(point.y);
    }
    const double lowest = range_of(values, 0).lowest;
    return {lowest < 0 ? range_of(values, 0.03).lowest : 0, range_of(values, 0.1).highest};
  }

  /// Whether a sample is at most `factor` times as hot as the fitted ones. Beyond them the lattice's heat is unknown.
  [[nodiscard]] bool is_known(std::size_t c, const Sample& sample, double factor) const {
    const FittedCurve& fitted = fit_.curves[curves_[c]];
    return fitted.points == 0 || sample.temperature <= factor * fitted.range.highest;
  }

  /// The background, in a panel that shows the magnet alone.
  [[nodiscard]] double left_out(std::size_t c, std::size_t m, Ordinate ordinate, const Sample& sample) const {
    return ordinate == Ordinate::magnetic ? fit_.background(fit_.minima[m], curves_[c], sample) : 0;
  }

  /// The fitted points of a curve. The rest go to `unfitted`.
  [[nodiscard]] Trace dots(std::size_t c, Ordinate ordinate, Trace& unfitted) const {
    const bool family = curves_.size() > 1;
    Trace trace{family ? literal_label(curve(c).label) : "data", Trace::Style::dots,
                family ? colour(c, 0) : data_colour};
    const bool crystal = kind_ == CurveKind::crystal_scattering;
    const std::vector<Estimate> model =
        crystal ? fit_.predict(fit_.minima[0], curves_[c], shown_[c]) : std::vector<Estimate>{};
    for (std::size_t i = 0; i < shown_[c].size(); ++i) {
      const Sample& sample = shown_[c][i];
      const double error = curve(c).weighting == Weighting::errors ? sample.error : 0;
      if (against_temperature(kind_) && !is_known(c, sample, ordinate == Ordinate::magnetic ? 1.02 : 1.4)) continue;
      (is_fitted(c, sample) ? trace : unfitted)
          .points.push_back({crystal ? model[i].value : abscissa(sample, kind_),
                             sample.value - left_out(c, 0, ordinate, sample), error});
    }
    if (trace.points.empty()) trace.label.clear();
    return trace;
  }

  [[nodiscard]] Samples grid_along(std::size_t c, const PlotAxis& axis) const {
    Samples grid;
    for (int i = 0; i <= curve_steps; ++i) {
      const double place = value_along(axis, 1.0 * i / curve_steps);
      Sample sample = curve(c).samples[curve(c).samples.size() / 2];
      (against_temperature(kind_)              ? sample.temperature
       : kind_ == CurveKind::powder_scattering ? sample.q[0]
                                               : sample.field) = place;
      const bool known = kind_ != CurveKind::specific_heat || is_known(c, sample, 1.02);
      if (place > 0 && known) grid.push_back(sample);
    }
    return grid;
  }

  [[nodiscard]] Trace model_line(std::size_t c, std::size_t m, Ordinate ordinate, const Samples& grid) const {
    Trace trace{c == 0 ? label_of(m) : "", m == 0 ? Trace::Style::line : Trace::Style::dashed, colour(c, m)};
    const std::vector<Estimate> model = fit_.predict(fit_.minima[m], curves_[c], grid);
    for (std::size_t i = grid.size(); i-- > 0;) {
      const double place = abscissa(grid[i], kind_);
      const bool sound =
          fit_.curves[curves_[c]].range.contains(place) || model[i].spread < drawn_error * std::abs(model[i].value);
      if (!sound && against_temperature(kind_)) break;
      trace.points.push_back(
          {place, sound ? model[i].value - left_out(c, m, ordinate, grid[i]) : infinity, model[i].spread});
    }
    return trace;
  }

  void add_model(Plot& plot, Ordinate ordinate) const {
    if (kind_ == CurveKind::crystal_scattering) {
      const double top = std::ranges::max(curve(0).samples, {}, &Sample::value).value;
      plot.traces.push_back({label_of(0), Trace::Style::line, series_colour(0), {{0, 0}, {top, top}}});
      return;
    }
    Trace background{kind_ == CurveKind::specific_heat ? "lattice" : "background", Trace::Style::dashed, faint_colour};
    for (std::size_t c = 0; c < curves_.size(); ++c) {
      if (fit_.curves[curves_[c]].points == 0) continue;
      const Samples grid = grid_along(c, plot.x);
      for (std::size_t m = 0; m < minima_drawn(); ++m) plot.traces.push_back(model_line(c, m, ordinate, grid));
      if (ordinate != Ordinate::plain || kind_ == CurveKind::susceptibility || !background.points.empty()) continue;
      for (const Sample& sample : grid) {
        const double value = fit_.background(fit_.minima[0], curves_[c], sample);
        if (value != 0) background.points.push_back({abscissa(sample, kind_), value});
      }
    }
    if (!background.points.empty()) plot.traces.push_back(background);
  }

  [[nodiscard]] std::string label_of(std::size_t m) const {
    const Couplings couplings = fit_.couplings_of(fit_.minima[m]);
    if (curves_.size() > 1) return "";
    if (couplings.size() > 3 || fit_.curves.size() > 1)
      return fit_.minima.size() > 1 ? fmt::format("minimum {}", m + 1) : "fit";
    const double g = fit_.value_of(fit_.minima[m], Role::g).value;
    return couplings_label(fit_.model(), couplings, " K") + (g > 0 ? fmt::format(", $g$ = {:.3f}", g) : "");
  }

  const Fit& fit_;
  std::vector<std::size_t> curves_;
  std::vector<Samples> shown_;
  CurveKind kind_ = CurveKind::susceptibility;
  std::string note_;
};

}  // namespace

std::vector<CaptionedPlot> curve_panels(const Fit& fit) {
  std::vector<CaptionedPlot> panels;
  const std::size_t files = fit.problem->curves.back().file + 1;
  for (std::size_t file = 0; file < files; ++file) {
    const FilePanels own(fit, file);
    if (!own.has_fitted_points()) continue;
    const std::string source = std::ranges::find(fit.problem->curves, file, &Curve::file)->source;
    panels.push_back({own.curve_plot(Ordinate::plain), source + ". Lines are the model, and bands its error."});
    panels.push_back({own.residual_plot(), "A trend that stands clear of the scatter is something the model misses."});
    if (own.kind() == CurveKind::specific_heat) {
      panels.push_back({own.curve_plot(Ordinate::magnetic), "The data and the model, less the fitted background."});
      panels.push_back({own.curve_plot(Ordinate::over_t), "The area under C/T against T is the entropy."});
    }
    if (own.kind() != CurveKind::susceptibility) continue;
    panels.push_back({own.curve_plot(Ordinate::inverse),
                      "At high temperature 1/χ is a straight line, which meets zero at minus T_CW."});
    panels.push_back({own.curve_plot(Ordinate::times_t), "χT tends to the Curie constant at high temperature."});
  }
  return panels;
}

Picture fit_picture(const Fit& fit, const std::optional<std::string>& letter) {
  std::vector<Plot> plots;
  for (CaptionedPlot& panel : curve_panels(fit)) plots.push_back(std::move(panel.plot));
  Picture picture = figure_of(plots, letter);
  picture.title = fit_title(fit);
  return picture;
}

}  // namespace lcse
