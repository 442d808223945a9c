// A two-dimensional plot, and its picture. All its labels are in the marks of label.hpp.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "fit/constraints.hpp"
#include "report/picture.hpp"

namespace lcse {

struct PlotPoint {
  double x = 0;
  double y = 0;
  double error = 0;  ///< in y: half the width of a line's band, or of a dot's bar
};

struct Tick {
  double value = 0;
  std::string label;
};

struct PlotAxis {
  std::string label;
  Range range;
  bool logarithmic = false;
  std::vector<Tick> ticks{};  ///< round numbers if empty
};

struct Trace {
  enum class Style : std::uint8_t { line, dashed, thin, dots, rings };

  std::string label;  ///< for the legend, if not empty
  Style style = Style::line;
  std::string colour;
  std::vector<PlotPoint> points{};  ///< a line breaks at a value that is not finite
};

/// Values on an even grid that fills the plot, drawn as filled contours.
struct Field {
  PlotAxis scale;  ///< of the colours
  std::size_t columns = 0;
  Vector values{};  ///< row by row from the bottom; those that are not finite leave a gap
  bool bright_when_low = false;
};

struct Marker {
  PlotPoint point;
  std::string label;
};

struct Plot {
  std::string title;
  PlotAxis x;
  PlotAxis y;
  std::vector<Trace> traces{};
  std::optional<Field> field{};
  std::vector<Marker> markers{};
  std::optional<Tick> shaded_below{};  ///< in x, with a caption
  bool square = false;
  std::vector<Range> shaded{};     ///< more ranges in x
  std::optional<double> height{};  ///< of the frame, in pixels; by default 360, or 400 for a field
  std::string note{};  ///< a line below the plot; dots and markers outside the axes are counted there unasked
};

/// Colours that stay apart for colour-blind readers, after Okabe and Ito; past their six, hues a golden angle apart.
std::string series_colour(std::size_t index);
/// For one of a family of curves, such as isotherms. Many of them get a scale from dark to light.
std::string family_colour(std::size_t index, std::size_t count);
inline constexpr const char* data_colour = "#22262b";
inline constexpr const char* faint_colour = "#8a929c";

/// The range of the finite values, widened at each end by `margin` of its width on the axis.
Range range_of(const Vector& values, double margin, bool logarithmic = false);

/// Panels in rows of `columns`, each 720 pixels wide. Several panels are lettered (a), (b), ...
Picture picture_of(const std::vector<Plot>& panels, std::size_t columns = 1);
Picture picture_of(const Plot& plot);

/// All panels in rows of two, or the one with that letter. Throws InputError, with a list, if there is none such.
Picture figure_of(const std::vector<Plot>& panels, const std::optional<std::string>& letter);

/// A whole SVG file, which can also stand inside an HTML page.
std::string render_svg(const Plot& plot);

}  // namespace lcse
