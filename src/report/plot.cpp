// Draws a plot: the frame with its ticks, what lies inside it, and the legend or colour bar.
#include "report/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "report/axes.hpp"
#include "report/contours.hpp"
#include "report/label.hpp"
#include "support/error.hpp"
#include "support/quoting.hpp"

namespace lcse {
namespace {

constexpr double page_width = 720;
constexpr double legend_line = 20;

/// a, b, ..., z, aa, ab, ...
std::string letter_of(std::size_t panel) {
  return (panel < 26 ? "" : letter_of(panel / 26 - 1)) + static_cast<char>('a' + panel % 26);
}

/// Adds one plot to a picture, with its top left corner at `origin`.
class Painter {
  using Place = Picture::Place;
  using Anchor = Picture::Anchor;
  using Style = Trace::Style;

 public:
  Painter(const Plot& plot, Place origin, Picture& picture)
      : plot_(plot),
        origin_(origin),
        picture_(picture),
        left_(plot.square ? 140 : 96),
        height_(plot.height.value_or(plot.field ? 400 : 360)),
        width_(plot.square ? height_ : page_width - left_ - (plot.field ? 120 : 24)) {}

  /// Gives the height that it took.
  double paint(const std::string& letter) {
    picture_.layers.emplace_back();
    if (!letter.empty()) {
      top_ = 42;
      add(Picture::Text{.place = origin_ + Place(12, 26), .label = "(" + letter + ")", .size = 17, .bold = true});
    }
    add(Picture::Text{.place = origin_ + Place(left_, 26), .label = plot_.title, .size = 16});
    draw_legend();
    picture_.layers.push_back({{}, Picture::Box{at(0, 0), {width_, height_}}});
    draw_backdrop();
    for (const Trace& trace : plot_.traces) is_line(trace) ? draw_line(trace) : draw_dots(trace);
    picture_.layers.emplace_back();
    draw_frame();
    if (plot_.field) draw_colour_bar(*plot_.field);
    for (const Marker& marker : plot_.markers) draw_marker(marker);
    return top_ + draw_notes();
  }

 private:
  static bool is_line(const Trace& trace) { return trace.style != Style::dots && trace.style != Style::rings; }

  static Picture::Ink ink_of(const Trace& trace) {
    if (trace.style == Style::dots) return {trace.colour};
    if (trace.style == Style::rings) return {"#ffffff", trace.colour, 1.2};
    return {"", trace.colour, trace.style == Style::thin ? 1 : 2.2, trace.style == Style::dashed};
  }

  /// Far-off points are pulled in, since renderers mishandle huge coordinates.
  static double bounded(double fraction) { return std::fmin(std::fmax(fraction, -9.0), 9.0); }
  [[nodiscard]] double x_of(double x) const { return width_ * bounded(fraction_along(plot_.x, x)); }
  [[nodiscard]] double y_of(double y) const { return height_ * (1 - bounded(fraction_along(plot_.y, y))); }
  /// From the top left corner of the frame.
  [[nodiscard]] Place at(double x, double y) const { return origin_ + Place(left_ + x, top_ + y); }
  [[nodiscard]] Place place_of(double x, double y) const { return at(x_of(x), y_of(y)); }

  [[nodiscard]] bool shows(const PlotPoint& point) const {
    const double x = x_of(point.x);
    const double y = y_of(point.y);
    return x > -1 && x < width_ + 1 && y > -1 && y < height_ + 1;
  }

  void add(Picture::Mark mark) { picture_.layers.back().marks.push_back(std::move(mark)); }

  /// The legend stands above the frame, where it hides nothing, and pushes the frame down.
  void draw_legend() {
    double x = page_width;
    bool after_long = false;  // long labels keep to lines of their own
    for (const Trace& trace : plot_.traces) {
      if (trace.label.empty()) continue;
      const double length = 40 + label_width(trace.label, 13);
      if (left_ + x + length > page_width || (length > page_width / 4 && !after_long)) {
        x = 0;
        top_ += legend_line;
      }
      if (is_line(trace)) {
        add(Picture::Path{ink_of(trace), {{at(x, -15), at(x + 20, -15)}}});
      } else {
        add(Picture::Circles{ink_of(trace), 3.5, {at(x + 12, -15)}});
      }
      add(Picture::Text{at(x + 26, -10.5), trace.label});
      x += length;
      after_long = length > page_width / 4;
    }
  }

  void draw_unbroken_line(const Trace& trace, std::span<const PlotPoint> points) {
    std::vector<Place> middle;
    std::vector<Place> band(2 * points.size());
    middle.reserve(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      const auto [x, y, error] = points[i];
      middle.push_back(place_of(x, y));
      band[i] = place_of(x, y + error);
      band[band.size() - 1 - i] = place_of(x, y - error);
    }
    if (std::ranges::any_of(points, [](const PlotPoint& point) { return point.error != 0; })) {
      add(Picture::Path{{.fill = trace.colour, .opacity = 0.22}, {band}});
    }
    if (points.size() == 1) return add(Picture::Circles{{trace.colour}, ink_of(trace).width, middle});
    add(Picture::Path{ink_of(trace), {middle}});
  }

  void draw_line(const Trace& trace) {
    const auto is_finite = [](const PlotPoint& point) { return std::isfinite(point.y + point.error); };
    for (auto begin = std::ranges::find_if(trace.points, is_finite); begin != trace.points.end();) {
      const auto end = std::find_if_not(begin, trace.points.end(), is_finite);
      draw_unbroken_line(trace, {begin, end});
      begin = std::find_if(end, trace.points.end(), is_finite);
    }
  }

  void draw_dots(const Trace& trace) {
    Picture::Path bars{{.stroke = trace.colour}};
    Picture::Circles dots{ink_of(trace), trace.points.size() > 300 ? 1.7 : 3};
    for (const PlotPoint& point : trace.points) {
      const auto [x, y, error] = point;
      if (!std::isfinite(y + error)) continue;
      if (!shows(point)) ++hidden_;
      if (error > 0) bars.pieces.push_back({place_of(x, y - error), place_of(x, y + error)});
      dots.centres.push_back(place_of(x, y));
    }
    add(std::move(bars));
    add(std::move(dots));
  }

  /// At the bottom or the top of the frame, whichever the traces leave emptier between these two places.
  [[nodiscard]] double shade_label_height(double from, double to) const {
    int lower = 0;
    for (const Trace& trace : plot_.traces) {
      for (const PlotPoint& point : trace.points) {
        if (!shows(point) || x_of(point.x) < from || x_of(point.x) > to) continue;
        lower += y_of(point.y) > height_ - 30 ? 1 : y_of(point.y) < 30 ? -1 : 0;
      }
    }
    return lower > 0 ? 19 : height_ - 9;
  }

  void draw_shade(Range range, const std::string& label) {
    const double from = std::clamp(x_of(range.lowest), 0.0, width_);
    const double to = std::clamp(x_of(range.highest), 0.0, width_);
    if (to <= from) return;
    add(Picture::Path{{"#f0f1f4"}, {outline_of({at(from, 0), {to - from, height_}})}});
    if (to - from > label_width(label, 13) + 10) {
      add(Picture::Text{at(to - 6, shade_label_height(to - label_width(label, 13) - 10, to)), label, Anchor::end, 13,
                        "#69717c"});
    }
  }

  void draw_backdrop() {
    if (plot_.field) {
      for (Picture::Path& band : filled_contours(*plot_.field, {at(0, 0), {width_, height_}})) add(std::move(band));
      return;
    }
    for (const Range range : plot_.shaded) draw_shade(range, "");
    if (plot_.shaded_below) draw_shade({plot_.x.range.lowest, plot_.shaded_below->value}, plot_.shaded_below->label);
    Picture::Path grid{{.stroke = "#e2e5e9"}};
    for (const Tick& x : ticks_of(plot_.x)) grid.pieces.push_back({at(x_of(x.value), 0), at(x_of(x.value), height_)});
    for (const Tick& y : y_ticks_) grid.pieces.push_back({at(0, y_of(y.value)), at(width_, y_of(y.value))});
    add(std::move(grid));
  }

  void draw_frame() {
    Picture::Path frame{{.stroke = "#4a515a"}, {outline_of({at(0, 0), {width_, height_}})}};
    for (const Tick& tick : ticks_of(plot_.x)) {
      frame.pieces.push_back({at(x_of(tick.value), height_), at(x_of(tick.value), height_ + 5)});
      add(Picture::Text{at(x_of(tick.value), height_ + 20), tick.label, Anchor::middle});
    }
    double widest = plot_.square ? 0 : 36;  // so that the labels of panels line up
    for (const Tick& tick : y_ticks_) {
      frame.pieces.push_back({at(0, y_of(tick.value)), at(-5, y_of(tick.value))});
      add(Picture::Text{at(-9, y_of(tick.value) + 4.5), tick.label, Anchor::end});
      widest = std::max(widest, label_width(tick.label, 13));
    }
    add(std::move(frame));
    add(Picture::Text{at(width_ / 2, height_ + 44), plot_.x.label, Anchor::middle, 15});
    draw_upright(std::max(-20 - widest, 15 - left_), plot_.y.label);
  }

  void draw_upright(double x, const std::string& label) {
    add(Picture::Text{
        .place = at(x, height_ / 2), .label = label, .anchor = Anchor::middle, .size = 15, .upright = true});
  }

  void draw_colour_bar(const Field& field) {
    const double x = width_ + 14;
    for (int band = 0; band < contour_bands; ++band) {
      const Place size(16, height_ * (contour_bands - band) / contour_bands);
      add(Picture::Path{{band_colour(field, band)}, {outline_of({at(x, 0), size})}});
    }
    Picture::Path frame{{.stroke = "#4a515a"}, {outline_of({at(x, 0), {16, height_}})}};
    double widest = 0;
    for (const Tick& tick : ticks_of(field.scale)) {
      const double y = height_ * (1 - fraction_along(field.scale, tick.value));
      frame.pieces.push_back({at(x + 16, y), at(x + 20, y)});
      add(Picture::Text{at(x + 23, y + 4.5), tick.label});
      widest = std::max(widest, label_width(tick.label, 13));
    }
    add(std::move(frame));
    draw_upright(x + std::min(44 + widest, 100.0), field.scale.label);
  }

  void draw_marker(const Marker& marker) {
    if (!shows(marker.point)) {
      ++hidden_;
      return;
    }
    const double x = x_of(marker.point.x);
    const double y = y_of(marker.point.y);
    const double half = std::min(label_width(marker.label, 16), width_) / 2;
    add(Picture::Circles{{"#d1342b", "#ffffff", 1.5}, 4.5, {at(x, y)}});
    add(Picture::Text{at(std::clamp(x, half, width_ - half), y < 26 ? y + 22 : y - 11), marker.label, Anchor::middle,
                      14, data_colour, true, false, true});
  }

  /// Gives the distance from the top of the frame to the end of the plot.
  double draw_notes() {
    double y = height_ + (plot_.x.label.empty() ? 24 : 48);
    const std::string hidden =
        fmt::format("{} {} outside the axes.", hidden_, hidden_ == 1 ? "point lies" : "points lie");
    for (const std::string& note : {plot_.note, hidden_ > 0 ? hidden : ""}) {
      if (!note.empty()) add(Picture::Text{at(96 - left_, y += 18), note, Anchor::start, 12, "#69717c"});
    }
    return y + 10;
  }

  const Plot& plot_;
  Place origin_;
  Picture& picture_;
  double left_;
  double top_ = plot_.title.empty() ? 16 : 42;
  double height_;
  double width_;
  std::vector<Tick> y_ticks_ = ticks_of(plot_.y, height_ < 220 ? 5 : 8);
  std::size_t hidden_ = 0;
};

}  // namespace

std::string series_colour(std::size_t index) {
  constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"};
  if (index < colours.size()) return colours.at(index);
  const auto channel = [&](int i) {
    const double hue = 2.39996 * static_cast<double>(index) + 2.0944 * i;
    return static_cast<int>(70 + 35 * static_cast<double>(index % 3) + 69 * std::cos(hue));
  };
  return fmt::format("#{:02x}{:02x}{:02x}", channel(0), channel(1), channel(2));
}

std::string family_colour(std::size_t index, std::size_t count) {
  if (count <= 6) return series_colour(index);
  return scale_colour(0.8 * static_cast<double>(index) / static_cast<double>(count - 1));  // the rest is too pale
}

Picture picture_of(const std::vector<Plot>& panels, std::size_t columns) {
  Picture picture;
  double top = 0;
  double bottom = 0;
  for (std::size_t i = 0; i < panels.size(); ++i) {
    if (i % columns == 0) top = bottom;
    const Picture::Place origin(page_width * static_cast<double>(i % columns), top);
    bottom = std::max(bottom, top + Painter(panels[i], origin, picture).paint(panels.size() > 1 ? letter_of(i) : ""));
    if (picture.title.empty()) picture.title = plain_text(panels[i].title);
  }
  picture.size = {page_width * static_cast<double>(std::min(columns, panels.size())), bottom};
  return picture;
}

Picture picture_of(const Plot& plot) { return picture_of(std::vector{plot}); }

Picture figure_of(const std::vector<Plot>& panels, const std::optional<std::string>& letter) {
  if (!letter) return picture_of(panels, 2);
  std::string choices;
  for (std::size_t i = 0; i < panels.size(); ++i) {
    if (letter_of(i) == *letter) return picture_of(panels[i]);
    const Plot& panel = panels[i];
    choices += fmt::format("{}{} for {}", i > 0 ? ", " : "", letter_of(i),
                           plain_text(panel.field ? panel.field->scale.label : panel.y.label));
  }
  throw InputError(fmt::format("--panel: there is no panel {}; give {}", in_quotes(*letter), choices));
}

std::string render_svg(const Plot& plot) { return render(picture_of(plot), PictureFormat::svg); }

}  // namespace lcse
