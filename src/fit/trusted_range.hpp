// The couplings decide how far down the series holds, and that range decides the couplings. This finds the two
// together.
#pragma once

#include "fit/objective.hpp"

namespace lcse {

struct Precision {
  double tolerance = 0;  ///< the relative spread of the approximants up to which a point is fitted
  double scatter = 0;    ///< of the data, relative
};

struct TrustedFit {
  Solution solution;
  std::size_t first = 0;  ///< the lowest sample that it covers
  double merit = 0;       ///< grows with the number of samples covered, and with the closeness of the fit
};

/// Each start descends on the samples that its own couplings can be trusted for, and the best end is returned.
TrustedFit best_trusted_fit(const Objective& objective, const std::vector<Couplings>& starts, Precision precision,
                            int threads);

}  // namespace lcse
