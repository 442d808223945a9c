// Filled contours of a field.
#pragma once

#include "report/plot.hpp"

namespace lcse {

inline constexpr int contour_bands = 16;

/// From dark blue at 0 through teal to pale yellow at 1, rising steadily in lightness so that it prints in grey.
std::string scale_colour(double fraction);

/// The colour of a band, counted from the low end of the field's scale.
std::string band_colour(const Field& field, int band);

/// Paths that fill the box when drawn in order.
std::vector<Picture::Path> filled_contours(const Field& field, const Picture::Box& box);

}  // namespace lcse
