// The lattice of the magnetic atoms in a CIF file.
#pragma once

#include <string>

#include "formats/lattice/source.hpp"

namespace lcse {

/// `options` is a map with `magnetic`, `cutoff` and perhaps `block`. `source` names the file in messages.
LoadedLattice read_cif_lattice(const std::string& text, const std::string& source, const Setting& options);

}  // namespace lcse
