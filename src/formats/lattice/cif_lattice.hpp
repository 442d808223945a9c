// The lattice of the magnetic atoms in a CIF.
#pragma once

#include <string>

#include "formats/lattice/source.hpp"

namespace lcse {

/// `options` has the keys `magnetic` and `cutoff`, and may have `block` and the other `structure_keys`. If
/// `names_in_use`, a job refers to the couplings by name, and they are numbered anew only if it asks for that.
LoadedLattice read_cif_lattice(const std::string& text, const std::string& source, const Setting& options,
                               bool names_in_use);

}  // namespace lcse
