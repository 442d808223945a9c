// The anisotropy that the space group of a structure allows: as a listing, and as terms of the model.
#pragma once

#include <set>
#include <string>

#include "formats/lattice/source.hpp"

namespace lcse {

/// The general matrix of one bond or site of each kind, in letters; "" if the lattice has no space group.
std::string allowed_matrix_listing(const LoadedLattice& loaded);

/// Warns if crystal fields that the job wrote out do not have the symmetry of the structure. That happens if one field,
/// in the model's axes, is given to sites that are turned against each other, or if the
/// symmetry axes are oblique to those and `anisotropy` will not turn them.
void check_crystal_fields(LoadedLattice& loaded, bool axes_will_turn);

/// The words in the key `anisotropy`: exchange, dm, single_ion, g and crystal_field. `all` stands for the first four.
std::set<std::string> anisotropy_kinds(const Setting& kinds);

/// Applies that key. Each free entry gets a name, and
/// equivalent bonds and sites get the rotated term. The sites have their spins already.
void add_anisotropy(const Setting& kinds, LoadedLattice& loaded);

}  // namespace lcse
