// The anisotropy that the space group of a structure allows: as a listing, and as terms of the model.
#pragma once

#include <string>

#include "formats/lattice/source.hpp"

namespace lcse {

/// The general matrix of one bond or site of each kind, in letters; "" if the lattice has no space group.
std::string allowed_matrix_listing(const LoadedLattice& loaded);

/// Applies the key `anisotropy`, a list from exchange, dm, single_ion and g, or `all`. Each free entry gets a name, and
/// equivalent bonds and sites get the rotated matrix. The sites have their spins already.
void add_anisotropy(const Setting& kinds, LoadedLattice& loaded);

}  // namespace lcse
