// A quantity that follows from one resummed series.
#pragma once

#include "observables/common/method.hpp"

namespace lcse {

/// Throws InputError if an approximant that the options name needs more terms than `order` gives.
void check_approximants(const PadeOptions& options, int order);

/// The approximants of a series that serves one temperature alone. Screening is slow, and is skipped where the
/// approximants and the plain sum agree, since there it cannot matter.
Resummation resum_for(double temperature, const ScaledSeries& series, const PadeOptions& options, const Effort& effort);

/// offset + slope * T + factor * T^temperature_power * (a resummed series)
struct Observable {
  [[nodiscard]] Estimate at(double temperature) const { return predict(temperature, {}).estimate; }
  [[nodiscard]] Predicted predict(double temperature, const Effort& effort) const;

  Resummation resummation;
  int temperature_power = 0;  ///< -1 or above
  double offset = 0;
  double factor = 1;
  double slope = 0;
};

}  // namespace lcse
