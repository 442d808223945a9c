// Draws a plot: the frame with its ticks, what lies inside it, and the legend or colour bar.
#include "report/plot.hpp"

#include <fmt/core.h>

#include <cmath>
#include <span>

#include "report/axes.hpp"
#include "report/contours.hpp"
#include "support/quoting.hpp"

namespace lcse {
namespace {

using Style = Trace::Style;

constexpr double page_width = 720;
constexpr double legend_line = 20;
constexpr double letter_width = 6.2;

std::string text_at(double x, double y, std::string_view text, std::string_view attributes = "") {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, attributes, escape_markup(text));
}

std::string upright_label(double x, double y, std::string_view text) {
  return text_at(
      0, 0, text,
      fmt::format(R"svg(font-size="15" text-anchor="middle" transform="translate({},{}) rotate(-90)")svg", x, y));
}

bool is_line(const Trace& trace) { return trace.style != Style::dots && trace.style != Style::rings; }

std::string line_through(const Trace& trace, std::string_view path) {
  return fmt::format("<path d=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{}\" stroke-linejoin=\"round\"{}/>\n",
                     path, trace.colour, trace.style == Style::thin ? 1 : 2.2,
                     trace.style == Style::dashed ? R"( stroke-dasharray="7 5")" : "");
}

std::string dot_style(const Trace& trace) {
  return trace.style == Style::rings ? fmt::format(R"(fill="#fff" stroke="{}" stroke-width="1.2")", trace.colour)
                                     : fmt::format(R"(fill="{}")", trace.colour);
}

class Painter {
 public:
  explicit Painter(const Plot& plot)
      : plot_(plot), width_(plot.square ? 400 : page_width - left_ - (plot.field ? 110 : 24)) {
    if (plot.square) left_ = 140;
  }

  std::string paint() {
    std::string svg = text_at(left_, 26, plot_.title, R"(font-size="16" font-weight="600")") + legend();
    svg += fmt::format("<svg x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\">\n{}</svg>\n", left_, top_, width_, height_,
                       contents());
    svg += fmt::format("<g transform=\"translate({},{})\">\n{}{}{}</g>\n", left_, top_, frame(),
                       plot_.field ? colour_bar(*plot_.field) : "", markers());
    return fmt::format(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {0} {1}\" width=\"{0}\" height=\"{1}\" role=\"img\" "
        "font-family=\"Helvetica,Arial,sans-serif\" font-size=\"13\" fill=\"{2}\">\n<title>{3}</title>\n"
        "<rect width=\"{0}\" height=\"{1}\" fill=\"#fff\"/>\n{4}</svg>\n",
        page_width, top_ + height_ + 58, data_colour, escape_markup(plot_.title), svg);
  }

 private:
  // Far-off points are pulled in, since renderers mishandle huge coordinates.
  [[nodiscard]] double x_of(double x) const { return width_ * std::clamp(fraction_along(plot_.x, x), -9.0, 9.0); }
  [[nodiscard]] double y_of(double y) const { return height_ * std::clamp(1 - fraction_along(plot_.y, y), -9.0, 9.0); }
  [[nodiscard]] std::string at(double x, double y) const { return fmt::format("{:.1f},{:.1f} ", x_of(x), y_of(y)); }

  /// The legend stands above the frame, where it hides nothing, and pushes the frame down.
  std::string legend() {
    std::string svg;
    double x = left_;
    bool after_long = false;  // long labels keep to lines of their own
    for (const Trace& trace : plot_.traces) {
      if (trace.label.empty()) continue;
      const auto letters = std::ranges::count_if(trace.label, [](char c) { return (c & 0xc0) != 0x80; });
      const double length = 42 + letter_width * static_cast<double>(letters);
      if (svg.empty() || x + length > page_width || (length > page_width / 4 && x > left_ && !after_long)) {
        x = left_;
        top_ += legend_line;
      }
      const double y = top_ - 15;
      svg += is_line(trace) ? line_through(trace, fmt::format("M{},{}h20", x, y))
                            : fmt::format(R"(<circle cx="{}" cy="{}" r="3.5" {}/>)", x + 12, y, dot_style(trace));
      svg += text_at(x + 26, y + 4.5, trace.label);
      x += length;
      after_long = length > page_width / 4;
    }
    return svg;
  }

  [[nodiscard]] std::string unbroken_line(const Trace& trace, std::span<const Point> points) const {
    std::string middle = "M";
    std::string outline = "M";
    for (const Point& point : points) middle += at(point.x, point.y);
    if (std::ranges::all_of(points, [](const Point& point) { return point.error == 0; })) {
      return line_through(trace, middle);
    }
    for (const Point& point : points) outline += at(point.x, point.y + point.error);
    for (auto point = points.rbegin(); point != points.rend(); ++point) {
      outline += at(point->x, point->y - point->error);
    }
    return fmt::format("<path d=\"{}Z\" fill=\"{}\" opacity=\".22\"/>\n", outline, trace.colour) +
           line_through(trace, middle);
  }

  [[nodiscard]] std::string line(const Trace& trace) const {
    const auto is_finite = [](const Point& point) { return std::isfinite(point.y + point.error); };
    std::string svg;
    for (auto begin = std::ranges::find_if(trace.points, is_finite); begin != trace.points.end();) {
      const auto end = std::find_if_not(begin, trace.points.end(), is_finite);
      svg += unbroken_line(trace, {begin, end});
      begin = std::find_if(end, trace.points.end(), is_finite);
    }
    return svg;
  }

  [[nodiscard]] std::string dots(const Trace& trace) const {
    const double radius = trace.points.size() > 300 ? 1.7 : 3;
    std::string svg = fmt::format("<g {}>\n", dot_style(trace));
    for (const Point& point : trace.points) {
      if (!std::isfinite(point.y + point.error)) continue;
      if (point.error > 0) {
        svg += fmt::format(R"(<path d="M{}{}" stroke="{}" stroke-width="1"/>)", at(point.x, point.y - point.error),
                           at(point.x, point.y + point.error), trace.colour);
      }
      svg += fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{}\"/>\n", x_of(point.x), y_of(point.y), radius);
    }
    return svg + "</g>\n";
  }

  [[nodiscard]] std::string backdrop() const {
    std::string svg;
    if (const double edge = plot_.shaded_below ? x_of(plot_.shaded_below->value) : 0; plot_.shaded_below && edge > 0) {
      svg += fmt::format("<rect width=\"{:.1f}\" height=\"{}\" fill=\"#f0f1f4\"/>\n", edge, height_);
      if (edge > letter_width * static_cast<double>(plot_.shaded_below->label.size()) + 10) {
        svg += text_at(std::min(edge, width_) - 6, height_ - 9, plot_.shaded_below->label,
                       R"(text-anchor="end" font-style="italic" fill="#69717c")");
      }
    }
    std::string grid;
    for (const Tick& tick : ticks_of(plot_.x)) grid += fmt::format("M{:.1f},0v{}", x_of(tick.value), height_);
    for (const Tick& tick : ticks_of(plot_.y)) grid += fmt::format("M0,{:.1f}h{}", y_of(tick.value), width_);
    return svg + fmt::format("<path d=\"{}\" stroke=\"#e2e5e9\" fill=\"none\"/>\n", grid);
  }

  [[nodiscard]] std::string contents() const {
    std::string svg = plot_.field ? filled_contours(*plot_.field, width_, height_) : backdrop();
    for (const Trace& trace : plot_.traces) svg += is_line(trace) ? line(trace) : dots(trace);
    return svg;
  }

  [[nodiscard]] std::string frame() const {
    std::string svg;
    std::string path = fmt::format("M0,0h{}v{}H0Z", width_, height_);
    for (const Tick& tick : ticks_of(plot_.x)) {
      path += fmt::format("M{:.1f},{}v5", x_of(tick.value), height_);
      svg += text_at(x_of(tick.value), height_ + 20, tick.label, R"(text-anchor="middle")");
    }
    for (const Tick& tick : ticks_of(plot_.y)) {
      path += fmt::format("M0,{:.1f}h-5", y_of(tick.value));
      svg += text_at(-9, y_of(tick.value) + 4.5, tick.label, R"(text-anchor="end")");
    }
    return svg + fmt::format("<path d=\"{}\" fill=\"none\" stroke=\"#4a515a\"/>\n", path) +
           text_at(width_ / 2, height_ + 44, plot_.x.label, R"(font-size="15" text-anchor="middle")") +
           upright_label(plot_.field ? -50 : -64, height_ / 2, plot_.y.label);
  }

  [[nodiscard]] std::string colour_bar(const Field& field) const {
    const double x = width_ + 14;
    std::string svg;
    for (int band = 0; band < contour_bands; ++band) {
      svg += fmt::format("<rect x=\"{}\" width=\"16\" height=\"{:.1f}\" fill=\"{}\"/>\n", x,
                         height_ * (contour_bands - band) / contour_bands, band_colour(field, band));
    }
    std::string path = fmt::format("M{},0h16v{}h-16Z", x, height_);
    for (const Tick& tick : ticks_of(field.scale)) {
      const double y = height_ * (1 - fraction_along(field.scale, tick.value));
      path += fmt::format("M{},{:.1f}h4", x + 16, y);
      svg += text_at(x + 23, y + 4.5, tick.label);
    }
    return svg + fmt::format("<path d=\"{}\" fill=\"none\" stroke=\"#4a515a\"/>\n", path) +
           upright_label(x + 84, height_ / 2, field.scale.label);
  }

  [[nodiscard]] std::string markers() const {
    std::string svg;
    for (const Marker& marker : plot_.markers) {
      const double x = x_of(marker.point.x);
      const double y = y_of(marker.point.y);
      if (!(x > -1 && x < width_ + 1 && y > -1 && y < height_ + 1)) continue;
      svg += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="4.5" fill="#d1342b" stroke="#fff" stroke-width="1.5"/>)",
                         x, y);
      svg += text_at(x, y < 26 ? y + 22 : y - 11, marker.label,
                     R"(text-anchor="middle" font-size="14" font-weight="700" stroke="#fff" stroke-width="3.5" )"
                     R"(stroke-linejoin="round" paint-order="stroke")");
    }
    return svg;
  }

  const Plot& plot_;
  double left_ = 88;
  double top_ = 42;
  double width_;
  double height_ = plot_.field ? 400 : 360;
};

}  // namespace

std::string series_colour(std::size_t index) {
  constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"};
  return colours[index % colours.size()];
}

std::string render_svg(const Plot& plot) { return Painter(plot).paint(); }

}  // namespace lcse
