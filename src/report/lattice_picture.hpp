// A picture of a lattice.
#pragma once

#include <string>

#include "model/lattice.hpp"
#include "report/picture.hpp"

namespace lcse {

/// A few cells, with one colour for each coupling. More than two dimensions are seen at a slant.
Picture lattice_picture(const Lattice& lattice, const std::string& title);

}  // namespace lcse
