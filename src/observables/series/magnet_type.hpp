// What the values of the couplings say of a magnet, with no series: its dimension, and whether it can order.
#pragma once

#include "observables/series/numeric_series.hpp"

namespace lcse {

/// In how many dimensions the bonds that are not zero extend: 0 for clusters, 1 for chains, 2 for layers, ...
int magnetic_dimension(const Model& model, const Couplings& couplings);

/// Whether the model is isotropic and no bond is antiferromagnetic, so that all spins are parallel at T = 0.
bool is_ferromagnet(const Model& model, const Couplings& couplings);

/// Whether the theorem of Mermin and Wagner rules out order above T = 0: isotropic bonds, and at most two dimensions.
bool cannot_order(const Model& model, const Couplings& couplings);

}  // namespace lcse
