// A rare-earth ion brings the J and the Lande factor of its ground multiplet.
#pragma once

#include "formats/lattice/source.hpp"

namespace lcse {

/// Gives its J to each such site that has a crystal field, or is about to get one, and has no spin. An element without
/// a charge is taken as 3+.
void adopt_multiplets(LoadedLattice& loaded, bool all_get_crystal_fields);

/// Gives its Lande factor to each such site that has a crystal field, its J, and no g.
void adopt_lande_factors(LoadedLattice& loaded);

}  // namespace lcse
