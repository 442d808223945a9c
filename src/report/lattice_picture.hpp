// A picture of a lattice.
#pragma once

#include <string>

#include "model/lattice.hpp"

namespace lcse {

/// An SVG file of a few cells, with one colour for each coupling. More than two dimensions are seen at a slant.
std::string lattice_svg(const Lattice& lattice, const std::string& title);

}  // namespace lcse
