// Which series a model can have.
#pragma once

#include "model/results.hpp"

namespace lcse {

/// Whether the free energy and the susceptibility, if wanted, follow from those of the Heisenberg model: one spin,
/// isotropic bonds, and for the susceptibility the same g on all sites.
bool follows_from_heisenberg(const Model& model, const Orders& orders);

/// A size of clusters that is solved within seconds: at most 6 sites and about 1000 states.
int quick_cluster_size(const Model& model);

/// Why this model cannot have one of these series, and the remedy; "" if it can have all.
std::string why_unavailable(const Model& model, const Orders& orders);

}  // namespace lcse
