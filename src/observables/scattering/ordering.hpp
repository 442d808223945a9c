// The ordering temperature: where chi(k) diverges first, as (T - Tc)^-gamma.
#pragma once

#include <optional>

#include "observables/scattering/order_parameter.hpp"
#include "observables/series/magnet_type.hpp"

namespace lcse {

/// Whether the results can tell: they have chi(k), or the model is a ferromagnet with chi, or it cannot order.
bool can_find_ordering(const Results& results, const Couplings& couplings);

/// The temperature at which a susceptibility diverges with the exponent gamma, and its error. Nothing if the series
/// shows no such divergence.
std::optional<Estimate> critical_temperature(const ScaledSeries& chi, double gamma);

struct Ordering {
  Estimate temperature;  ///< its `spread` is an error of one standard deviation
  Vector k;              ///< Cartesian
  double exponent = 0;   ///< the gamma that is assumed
  MomentDirections moments{};
};

/// Nothing if none is found. Throws MissingSeries if the results cannot tell.
std::optional<Ordering> find_ordering(const Results& results, const Couplings& couplings, int threads = 1);

}  // namespace lcse
