// A picture as PDF or PNG, drawn by cairo.
#include <cairo-pdf.h>
#include <cairo.h>

#include <algorithm>
#include <cmath>
#include <iostream>
#include <memory>
#include <numbers>

#include "report/label.hpp"
#include "report/picture_writers.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

using CairoSurface = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;

void check_cairo(cairo_status_t status) {
  if (status == CAIRO_STATUS_SUCCESS) return;
  throw Error(std::string("the picture could not be drawn: ") + cairo_status_to_string(status) + "; try an SVG file");
}

cairo_status_t append_to_string(void* bytes, const unsigned char* more, unsigned int count) {
  static_cast<std::string*>(bytes)->append(more, more + count);
  return CAIRO_STATUS_SUCCESS;
}

class CairoPen {
 public:
  CairoPen(const CairoSurface& surface, double scale) : owner_(cairo_create(surface.get()), cairo_destroy) {
    cairo_scale(pen_, scale, scale);
    cairo_set_line_join(pen_, CAIRO_LINE_JOIN_ROUND);
  }

  void draw(const Picture& picture) {
    set_colour("#ffffff");
    cairo_paint(pen_);
    for (const Picture::Layer& layer : picture.layers) {
      cairo_reset_clip(pen_);
      if (layer.window) {
        trace(outline_of(*layer.window));
        cairo_clip(pen_);
      }
      for (const Picture::Mark& mark : layer.marks) std::visit([&](const auto& shape) { draw(shape); }, mark);
    }
    check_cairo(cairo_status(pen_));
    if (!lacks_letters_) return;
    std::cerr << "lcse: warning: the font lacks some letters or signs of the picture, which shows boxes for them; "
                 "install the "
                 "font DejaVu Sans (fonts-dejavu-core in Debian), or write the picture as SVG\n";
  }

 private:
  void set_colour(const std::string& colour, double opacity = 1) {
    const auto channel = [&](std::size_t i) { return std::stoi(colour.substr(1 + 2 * i, 2), nullptr, 16) / 255.0; };
    cairo_set_source_rgba(pen_, channel(0), channel(1), channel(2), opacity);
  }

  void trace(const std::vector<Picture::Place>& piece) {
    cairo_new_sub_path(pen_);
    for (const Picture::Place place : piece) cairo_line_to(pen_, place.real(), place.imag());
  }

  /// Fills and strokes what has been traced.
  void apply(const Picture::Ink& ink) {
    if (!ink.fill.empty()) {
      set_colour(ink.fill, ink.opacity);
      cairo_fill_preserve(pen_);
    }
    if (!ink.stroke.empty()) {
      set_colour(ink.stroke, ink.opacity);
      cairo_set_line_width(pen_, ink.width);
      cairo_set_dash(pen_, dash_pattern.data(), ink.dashed ? 2 : 0, 0);
      cairo_stroke(pen_);
    }
    cairo_new_path(pen_);
  }

  void draw(const Picture::Path& path) {
    for (const std::vector<Picture::Place>& piece : path.pieces) {
      trace(piece);
      if (!path.ink.fill.empty()) cairo_close_path(pen_);
    }
    apply(path.ink);
  }

  void draw(const Picture::Circles& circles) {
    for (const Picture::Place centre : circles.centres) {
      cairo_arc(pen_, centre.real(), centre.imag(), circles.radius, 0, 2 * std::numbers::pi);
      apply(circles.ink);
    }
  }

  /// A font gives the glyph 0 for a letter that it lacks.
  [[nodiscard]] bool font_has_letters(const std::string& text) const {
    cairo_glyph_t* glyphs = nullptr;
    int count = 0;
    cairo_scaled_font_text_to_glyphs(cairo_get_scaled_font(pen_), 0, 0, text.c_str(), -1, &glyphs, &count, nullptr,
                                     nullptr, nullptr);
    const bool has_all =
        std::none_of(glyphs, glyphs + count, [](const cairo_glyph_t& glyph) { return glyph.index == 0; });
    cairo_glyph_free(glyphs);
    return has_all;
  }

  /// Chooses the run's font, and gives its width. cairo looks for a letter in one font only, and this one has them all.
  double prepare(const LabelRun& run, const Picture::Text& text) {
    cairo_select_font_face(pen_, "DejaVu Sans", run.italic ? CAIRO_FONT_SLANT_OBLIQUE : CAIRO_FONT_SLANT_NORMAL,
                           text.bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(pen_, run.size() * text.size);
    lacks_letters_ = lacks_letters_ || !font_has_letters(run.text);
    cairo_text_extents_t extents{};
    cairo_text_extents(pen_, run.text.c_str(), &extents);
    return extents.x_advance;
  }

  /// Calls `put`, which draws or traces text, at the place of each run.
  void set_runs(const Picture::Text& text, void (*put)(cairo_t*, const char*)) {
    const std::vector<LabelRun> runs = runs_of(text.label);
    double x = 0;
    for (const LabelRun& run : runs) x -= prepare(run, text) * static_cast<int>(text.anchor) / 2;
    for (const LabelRun& run : runs) {
      cairo_move_to(pen_, x, run.drop() * text.size);
      x += prepare(run, text);
      put(pen_, run.text.c_str());
    }
  }

  void draw(const Picture::Text& text) {
    cairo_save(pen_);
    cairo_translate(pen_, text.place.real(), text.place.imag());
    if (text.upright) cairo_rotate(pen_, -std::numbers::pi / 2);
    if (text.halo) {
      set_runs(text, cairo_text_path);
      apply({.stroke = "#ffffff", .width = halo_width});
    }
    set_colour(text.colour);
    set_runs(text, cairo_show_text);
    cairo_new_path(pen_);
    cairo_restore(pen_);
  }

  std::unique_ptr<cairo_t, decltype(&cairo_destroy)> owner_;
  cairo_t* pen_ = owner_.get();
  bool lacks_letters_ = false;
};

}  // namespace

std::string pdf_of(const Picture& picture) {
  constexpr double points_per_pixel = 72.0 / 96;
  const Picture::Place size = points_per_pixel * picture.size;
  std::string bytes;
  const CairoSurface surface(cairo_pdf_surface_create_for_stream(append_to_string, &bytes, size.real(), size.imag()),
                             cairo_surface_destroy);
  CairoPen(surface, points_per_pixel).draw(picture);
  cairo_surface_finish(surface.get());
  check_cairo(cairo_surface_status(surface.get()));
  return bytes;
}

std::string png_of(const Picture& picture) {
  constexpr double longest_side = 8000;  // dots; a very large picture gets fewer of them per inch
  const double scale = std::min(3.0, longest_side / std::max(picture.size.real(), picture.size.imag()));
  const auto dots = [&](double length) { return static_cast<int>(std::ceil(scale * length)); };
  const CairoSurface surface(
      cairo_image_surface_create(CAIRO_FORMAT_RGB24, dots(picture.size.real()), dots(picture.size.imag())),
      cairo_surface_destroy);
  CairoPen(surface, scale).draw(picture);
  std::string bytes;
  check_cairo(cairo_surface_write_to_png_stream(surface.get(), append_to_string, &bytes));
  return bytes;
}

}  // namespace lcse
