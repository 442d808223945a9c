// A picture as SVG.
#include <fmt/format.h>

#include <array>

#include "report/label.hpp"
#include "report/picture_writers.hpp"
#include "support/quoting.hpp"

namespace lcse {
namespace {

std::string svg_attributes(const Picture::Ink& ink) {
  std::string text = fmt::format(R"(fill="{}")", ink.fill.empty() ? "none" : ink.fill);
  if (!ink.stroke.empty()) text += fmt::format(R"( stroke="{}" stroke-width="{:g}")", ink.stroke, ink.width);
  if (ink.dashed) text += fmt::format(R"( stroke-dasharray="{} {}")", dash_pattern[0], dash_pattern[1]);
  if (ink.opacity < 1) text += fmt::format(R"( opacity="{:g}")", ink.opacity);
  return text;
}

std::string svg_element(const Picture::Path& path) {
  std::string steps;
  for (const std::vector<Picture::Place>& piece : path.pieces) {
    if (piece.empty()) continue;
    steps += 'M';
    for (const Picture::Place place : piece) steps += fmt::format("{:.1f},{:.1f} ", place.real(), place.imag());
    if (!path.ink.fill.empty()) steps += 'Z';
  }
  return steps.empty() ? "" : fmt::format("<path {} d=\"{}\"/>\n", svg_attributes(path.ink), steps);
}

std::string svg_element(const Picture::Circles& circles) {
  std::string svg = fmt::format("<g {}>\n", svg_attributes(circles.ink));
  for (const Picture::Place centre : circles.centres) {
    svg +=
        fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{:g}\"/>\n", centre.real(), centre.imag(), circles.radius);
  }
  return svg + "</g>\n";
}

/// Each run moves the baseline by `dy` from the last one's, which all viewers understand, unlike `baseline-shift`.
std::string svg_runs(const Picture::Text& text) {
  std::string svg;
  double drop = 0;
  for (const LabelRun& run : runs_of(text.label)) {
    std::string style = run.italic ? R"( font-style="italic")" : "";
    if (run.level != 0) style += fmt::format(R"( font-size="{:.1f}")", run.size() * text.size);
    if (run.drop() != drop) style += fmt::format(R"( dy="{:.1f}")", (run.drop() - drop) * text.size);
    drop = run.drop();
    svg += style.empty() ? escape_markup(run.text) : fmt::format("<tspan{}>{}</tspan>", style, escape_markup(run.text));
  }
  return svg;
}

std::string svg_element(const Picture::Text& text) {
  if (text.label.empty()) return "";
  const double x = text.place.real();
  const double y = text.place.imag();
  std::string style = fmt::format(R"(x="{:.1f}" y="{:.1f}" font-size="{:g}" fill="{}")", x, y, text.size, text.colour);
  if (text.anchor != Picture::Anchor::start) {
    style += fmt::format(R"( text-anchor="{}")", text.anchor == Picture::Anchor::middle ? "middle" : "end");
  }
  if (text.bold) style += R"( font-weight="bold")";
  if (text.upright) style += fmt::format(R"svg( transform="rotate(-90 {:.1f} {:.1f})")svg", x, y);
  const std::string runs = svg_runs(text);
  // The rim is a copy below the text: painted run by run, it would cover the end of the run before.
  const std::string rim = fmt::format(
      "<text {} stroke=\"#ffffff\" stroke-width=\"{}\" aria-hidden=\"true\">{}</text>\n", style, halo_width, runs);
  return (text.halo ? rim : "") + fmt::format("<text {}>{}</text>\n", style, runs);
}

std::string svg_element(const Picture::Layer& layer) {
  std::string svg;
  for (const Picture::Mark& mark : layer.marks) {
    svg += std::visit([](const auto& shape) { return svg_element(shape); }, mark);
  }
  if (!layer.window) return svg;
  // An inner <svg> cuts without an id, which would have to differ between the pictures of one page.
  const auto [corner, size] = *layer.window;
  return fmt::format(
      "<svg x=\"{0:g}\" y=\"{1:g}\" width=\"{2:g}\" height=\"{3:g}\" viewBox=\"{0:g} {1:g} {2:g} {3:g}\">\n"
      "{4}</svg>\n",
      corner.real(), corner.imag(), size.real(), size.imag(), svg);
}

}  // namespace

std::string svg_of(const Picture& picture) {
  std::string svg = fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {0:g} {1:g}\" width=\"{0:g}\" height=\"{1:g}\" "
      "role=\"img\" font-family=\"Helvetica,Arial,sans-serif\" stroke-linejoin=\"round\">\n<title>{2}</title>\n"
      "<rect width=\"{0:g}\" height=\"{1:g}\" fill=\"#ffffff\"/>\n",
      picture.size.real(), picture.size.imag(), escape_markup(picture.title));
  for (const Picture::Layer& layer : picture.layers) svg += svg_element(layer);
  return svg + "</svg>\n";
}

}  // namespace lcse
