// The two writers behind `render`, and what they must agree on.
#pragma once

#include <array>
#include <string>

#include "report/picture.hpp"

namespace lcse {

inline constexpr std::array<double, 2> dash_pattern{7, 5};
inline constexpr double halo_width = 3.5;

/// SVG is written directly, so that its labels stay text that can be searched and edited.
std::string svg_of(const Picture& picture);

std::string pdf_of(const Picture& picture);
std::string png_of(const Picture& picture);

}  // namespace lcse
