// A drawing as a list of paths, circles and labels, and its writing as SVG, PDF or PNG. Every picture goes this way.
#pragma once

#include <complex>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace lcse {

/// Lengths are in pixels of 1/96 inch, from the top left corner, with y pointing down.
struct Picture {
  using Place = std::complex<double>;

  /// Colours are "#rrggbb", or empty for none.
  struct Ink {
    std::string fill{};
    std::string stroke{};
    double width = 1;
    bool dashed = false;
    double opacity = 1;
  };
  /// Lines through the places of each piece. A filled path is closed.
  struct Path {
    Ink ink;
    std::vector<std::vector<Place>> pieces{};
  };
  struct Circles {
    Ink ink;
    double radius = 3;
    std::vector<Place> centres{};
  };
  enum class Anchor : std::uint8_t { start, middle, end };
  struct Text {
    Place place;        ///< on the baseline
    std::string label;  ///< in the marks of label.hpp
    Anchor anchor = Anchor::start;
    double size = 13;
    std::string colour = "#22262b";
    bool bold = false;
    bool upright = false;  ///< runs from bottom to top
    bool halo = false;     ///< a white rim, to stand out on any ground
  };
  using Mark = std::variant<Path, Circles, Text>;

  struct Box {
    Place corner;
    Place size;
  };
  struct Layer {
    std::vector<Mark> marks{};
    std::optional<Box> window{};  ///< what lies outside it is cut off
  };

  std::string title;  ///< for a viewer's title bar and for screen readers; it is not drawn
  Place size;
  std::vector<Layer> layers{};  ///< drawn in this order, on white
};

/// The closed outline of a box.
std::vector<Picture::Place> outline_of(const Picture::Box& box);

enum class PictureFormat : std::uint8_t { svg, pdf, png };

/// By the ending of a file's name, and SVG if it has none. Throws InputError for any other ending.
PictureFormat picture_format(const std::filesystem::path& path);

/// The bytes of a file. An SVG file can also stand inside an HTML page. A PNG file has 288 dots per inch.
std::string render(const Picture& picture, PictureFormat format);

void write_picture(const std::filesystem::path& path, const Picture& picture);

}  // namespace lcse
