// Filled contours of a field, as SVG.
#pragma once

#include "report/plot.hpp"

namespace lcse {

inline constexpr int contour_bands = 16;

/// The colour of a band, counted from the low end of the field's scale.
std::string band_colour(const Field& field, int band);

/// Paths that fill the rectangle from the origin to (width, height).
std::string filled_contours(const Field& field, double width, double height);

}  // namespace lcse
