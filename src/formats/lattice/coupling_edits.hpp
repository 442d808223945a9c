// The keys `keep` and `couplings`, which drop, rename, merge and tie couplings or make them matrices, and `defaults`.
#pragma once

#include "formats/text/setting.hpp"
#include "model/lattice.hpp"

namespace lcse {

/// Applies the `keep` of a map and then its `couplings`, where it has them. Returns the couplings that became a
/// matrix that is not symmetric, and so depends on the direction of each bond.
std::vector<std::string> edit_couplings(const Setting& map, Lattice& lattice);

/// Applies the `defaults` of a map, if it has them.
void read_defaults(const Setting& map, Lattice& lattice);

/// Brings the lattice to its standard form. Refuses, at `place`, a name that stands both in H and in a g.
void finish_names(Lattice& lattice, const Setting& place);

}  // namespace lcse
