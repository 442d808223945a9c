// Labels, plots and the three formats of a picture.
#include <cairo.h>

#include <cstring>
#include <pugixml.hpp>

#include "catch.hpp"
#include "report/axes.hpp"
#include "report/label.hpp"
#include "report/plot.hpp"

using namespace lcse;

namespace {

Plot plot_with_dots(std::vector<PlotPoint> points) {
  return {"", {"$T$ (K)", {0, 1}}, {"$χ$_{0}", {0, 1}}, {{"data", Trace::Style::dots, data_colour, std::move(points)}}};
}

/// The colour of a PNG file at a place given in fractions of its size, as 0xrrggbb.
std::uint32_t png_colour_at(std::string_view bytes, double x, double y) {
  const auto read = [](void* rest, unsigned char* into, unsigned int count) {
    static_cast<std::string_view*>(rest)->copy(reinterpret_cast<char*>(into), count);
    static_cast<std::string_view*>(rest)->remove_prefix(count);
    return CAIRO_STATUS_SUCCESS;
  };
  cairo_surface_t* image = cairo_image_surface_create_from_png_stream(read, &bytes);
  REQUIRE(cairo_surface_status(image) == CAIRO_STATUS_SUCCESS);
  const auto row = static_cast<std::ptrdiff_t>(y * cairo_image_surface_get_height(image));
  const auto column = static_cast<std::ptrdiff_t>(x * cairo_image_surface_get_width(image));
  std::uint32_t colour = 0;
  std::memcpy(&colour, cairo_image_surface_get_data(image) + row * cairo_image_surface_get_stride(image) + 4 * column,
              4);
  cairo_surface_destroy(image);
  return colour & 0xffffff;
}

}  // namespace

TEST_CASE("a label has italics, subscripts and superscripts") {
  const std::vector<LabelRun> runs = runs_of("$χ_{x1}$ (cm^{3})");
  REQUIRE(runs.size() == 6);
  CHECK((runs[0].text == "χ" && runs[0].italic && runs[0].level == 0));
  CHECK((runs[1].text == "x" && runs[1].italic && runs[1].level == -1));
  CHECK((runs[2].text == "1" && !runs[2].italic && runs[2].level == -1));
  CHECK((runs[4].text == "3" && runs[4].level == 1));
  for (const char* text : {"a_{b}^{c}$\\", "run_2.csv", "}{"}) CHECK(plain_text(literal_label(text)) == text);
}

TEST_CASE("names of parameters are set as symbols") {
  CHECK(symbol_label("J1") == "$J$_{1}");
  CHECK(symbol_label("J2'") == "$J$_{2}'");
  CHECK(symbol_label("J") == "$J$");
  CHECK(symbol_label("T_CW") == "$T$_{CW}");
  CHECK(symbol_label("chi0") == "$χ$_{0}");
  CHECK(symbol_label("gab") == "$g$_{ab}");
  CHECK(symbol_label("tail") == "tail");
}

TEST_CASE("small ticks are powers of ten") {
  const std::vector<Tick> ticks = ticks_of({"", {-2.1e-7, 1.1e-7}});
  CHECK(ticks.front().label == "−2×10^{−7}");
  CHECK(ticks.back().label == "10^{−7}");
}

TEST_CASE("the ending of a file's name gives its format") {
  CHECK(picture_format("a.b/fit.PDF") == PictureFormat::pdf);
  CHECK(picture_format("fit.png") == PictureFormat::png);
  CHECK(picture_format("fit") == PictureFormat::svg);
  CHECK_THROWS_WITH(picture_format("fit.jpg"), Catch::Contains("fit.jpg") && Catch::Contains(".svg, .pdf or .png"));
}

TEST_CASE("a picture is a real PDF or PNG file, whatever bytes its labels hold") {
  Picture picture{"", {100, 50}};
  picture.layers.push_back(
      {{Picture::Path{{"#d55e00"}, {outline_of({{0, 0}, {100, 25}})}}}, Picture::Box{{0, 0}, {50, 50}}});
  picture.layers.push_back(
      {{Picture::Text{{0, 48}, "\xff\x01$χ_{"}, Picture::Text{{0, 48}, "\xef\xbf\xbf\xed\xa0\x80"}}});
  const std::string png = render(picture, PictureFormat::png);
  CHECK(png_colour_at(png, 0.25, 0.25) == 0xd55e00);
  CHECK(png_colour_at(png, 0.75, 0.25) == 0xffffff);
  const std::string pdf = render(picture, PictureFormat::pdf);
  CHECK_THAT(pdf, Catch::StartsWith("%PDF-") && Catch::EndsWith("%%EOF\n"));
}

TEST_CASE("dots outside the axes are counted below the plot") {
  CHECK_THAT(render_svg(plot_with_dots({{0, 0}, {1, 1}})), !Catch::Contains("outside"));
  CHECK_THAT(render_svg(plot_with_dots({{0.5, 0.5}, {0.5, 2}, {-1, 0.5}})), Catch::Contains("2 points lie outside"));
}

TEST_CASE("panels stand in rows, in one well-formed SVG file") {
  Plot plot = plot_with_dots({{0.5, 0.5}});
  plot.title = "its line also holds the letter";
  const Picture three = picture_of({plot, plot, plot}, 2);
  CHECK(three.size == 2.0 * picture_of(plot).size);
  pugi::xml_document document;
  REQUIRE(document.load_string(render(three, PictureFormat::svg).c_str()));
  CHECK(document.select_nodes("/svg/svg/g/circle").size() == 3);
  CHECK_THAT(render(three, PictureFormat::svg), Catch::Contains("(c)"));
}
