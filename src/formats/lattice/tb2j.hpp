// The file exchange.out of TB2J, which computes exchange from density functional theory.
//
// Its convention is H = -sum over i != j of J_iso e_i.e_j, in meV, with unit vectors e and each bond twice. With
// e = S / |S| and |S| taken as the spin, our coupling is J = -2 J_iso / (S_i S_j).
#pragma once

#include <string>

#include "formats/lattice/source.hpp"

namespace lcse {

/// The isotropic couplings, grouped by symmetry, with their values as defaults. `options` may have the
/// `structure_keys`. The conversion needs the spins, so the sites get them here: from `job`, if it has any, or else
/// from the moments.
LoadedLattice read_tb2j_lattice(const std::string& text, const std::string& source, const Setting& options,
                                const Setting* job);

}  // namespace lcse
