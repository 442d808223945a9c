// The input of the program HTE10, and the bond lists from which its users make that input
// (github.com/olegjanson/hte10_lattice_def). Everything is counted from 0.
//
//   A bond list has a coupling, two sites,      The input lists a block of cells with periodic boundaries:
//   and the cell of the second:
//                                                 # chain N=12, lattice 12x1x1
//     0  0 1  -1 0 0                              12 12 1      sites, bonds, and sites in one cell
//                                                 0            the sites of one cell
//                                                 0 0 1 j1     a bond's number, its sites and its coupling
#pragma once

#include <string>

#include "formats/lattice/source.hpp"

namespace lcse {

/// Coupling 0 and j1 become J1. Directions in which no bond runs are dropped.
LoadedLattice read_hte10_lattice(const std::string& text, const std::string& source);

}  // namespace lcse
