// A CIF can state its symmetry five times: as operations, two symbols, a number, and the multiplicities of its sites.
// If the operations fall short of the rest, spins are lost, so all are checked against each other.
#pragma once

#include <string>
#include <vector>

#include "formats/lattice/cif.hpp"

namespace lcse {

/// The operations that place the atoms, whose `magnetic` is set. A conflict that the file itself settles adds a
/// warning, and any other throws InputError.
Operations settle_symmetry(const CifStructure& structure, std::vector<std::string>& warnings);

}  // namespace lcse
