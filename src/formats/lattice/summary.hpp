// A lattice described in words and numbers, so that users can check what they got.
#pragma once

#include <string>
#include <vector>

#include "formats/lattice/source.hpp"
#include "model/spin.hpp"

namespace lcse {

/// The size of the cell, the notes, a table of couplings and the Curie-Weiss temperature.
std::string lattice_summary(const LoadedLattice& loaded, Spin spin);

/// What a user may not have meant: bonds that do not connect the lattice, or more of them than a job can take.
std::vector<std::string> lattice_warnings(const Lattice& lattice);

}  // namespace lcse
