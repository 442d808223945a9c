// Values that follow from the couplings of a minimum, with the errors of those carried over.
#pragma once

#include "fit/errors/minimum.hpp"

namespace lcse {

/// Finding an ordering temperature may take a second, so the answers are kept.
class Orderings {
 public:
  Orderings(const Results& results, int threads) : results_(results), threads_(threads) {}

  /// Nothing if the results cannot tell, or if the magnet does not order.
  std::optional<Ordering> at(const Couplings& parameters);

 private:
  const Results& results_;
  int threads_;
  std::map<Couplings, std::optional<Ordering>> known_;
};

/// Sets the ordering temperature, and T_CW along the direction of each susceptibility. If those all have one direction,
/// the reported T_CW is along it.
void add_derived_values(Minimum& minimum, const Problem& problem, const Results& results, Orderings& orderings);

}  // namespace lcse
