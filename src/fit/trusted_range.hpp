// The couplings decide how far down the series holds, and that range decides the couplings. This finds the two
// together.
#pragma once

#include "fit/objective.hpp"

namespace lcse {

struct TrustedRange {
  Objective objective;
  bool padded = false;  ///< too few samples were trusted, so it holds the hottest whether they are or not
};

/// The samples at which the approximants agree within the tolerance: of a sweep in temperature, those above the first
/// that fails. A sweep whose lowest temperature was given stays whole.
TrustedRange trusted_range(const Objective& offered, const Couplings& parameters);

/// Whether so little is left of the offer that almost any couplings would fit it.
bool is_narrow(const Objective& kept, const Objective& offered);

/// Each start descends on the samples that its own couplings can be trusted for. The ends worth keeping are returned,
/// with the one that explains most of the data first.
std::vector<Couplings> best_trusted_fits(const Objective& offered, const std::vector<Couplings>& starts, int threads);

}  // namespace lcse
