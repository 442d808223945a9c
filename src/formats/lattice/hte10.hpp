// The bond lists from which users of the program HTE10 make its input (github.com/olegjanson/hte10_lattice_def).
// A line is a coupling, two sites, and the cell of the second, all counted from 0:
//
//   0  0 1  -1 0 0
#pragma once

#include <string>

#include "formats/lattice/source.hpp"

namespace lcse {

/// Coupling 0 becomes J1, as it does in HTE10. Directions in which no bond runs are dropped.
LoadedLattice read_hte10_lattice(const std::string& text, const std::string& source);

}  // namespace lcse
