// The ordering temperature: where chi(k) diverges first, as (T - Tc)^-gamma.
#pragma once

#include <optional>

#include "analysis/linear.hpp"
#include "analysis/numeric_series.hpp"

namespace lcse {

/// In how many dimensions the bonds that are not zero extend: 0 for clusters, 1 for chains, 2 for layers, ...
int magnetic_dimension(const Model& model, const Couplings& couplings);

/// Whether the model is isotropic and no bond is antiferromagnetic, so that all spins are parallel at T = 0.
bool is_ferromagnet(const Model& model, const Couplings& couplings);

/// Whether the theorem of Mermin and Wagner rules out order above T = 0: isotropic bonds, and at most two dimensions.
bool cannot_order(const Model& model, const Couplings& couplings);

/// Whether the results can tell: they have chi(k), or the model is a ferromagnet with chi, or it cannot order.
bool can_find_ordering(const Results& results, const Couplings& couplings);

/// The temperature at which a susceptibility diverges with the exponent gamma, and its error. Nothing if the series
/// shows no such divergence.
std::optional<Estimate> critical_temperature(const ScaledSeries& chi, double gamma);

struct Ordering {
  Estimate temperature;  ///< its `spread` is an error of one standard deviation
  Vector k;              ///< Cartesian
};

/// Nothing if none is found. Throws InputError, with the line to add to the job, if the results cannot tell.
std::optional<Ordering> find_ordering(const Results& results, const Couplings& couplings, int threads = 1);

}  // namespace lcse
