// A structure says which atoms there are, but not their spins. This is what to tell a user who has not given any.
#pragma once

#include <string>

#include "formats/lattice/source.hpp"

namespace lcse {

/// Gives each site without a spin the one that its ion suggests, and notes that. Does nothing if a spin has been given.
void adopt_suggested_spins(LoadedLattice& loaded);

/// A warning for the sites that get spin 1/2 only because none is given, or "". `job` decides how a key is spelled.
std::string spin_advice(const LoadedLattice& loaded, const Setting& job);

}  // namespace lcse
