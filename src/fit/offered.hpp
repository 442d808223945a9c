// Which samples a fit may use, as far as the data alone tell.
#pragma once

#include "fit/objective.hpp"

namespace lcse {

/// Why the fit of a sweep in temperature starts where it does.
enum class ColdLimit : std::uint8_t { data, given, series, field, kink, residuals, ordering };

inline constexpr std::array cold_limit_names{"data", "given", "series", "field", "kink", "residuals", "ordering"};

/// The samples that a fit may use, before the reach of the series is known.
struct Offer {
  /// Leaves out the samples of a sweep below that temperature, unless too few would remain. Returns whether it did.
  bool raise_floor(std::size_t curve, double temperature, ColdLimit reason);
  [[nodiscard]] const Part* part_of(std::size_t curve) const;

  Objective objective;
  std::vector<ColdLimit> limits;             ///< for each curve
  std::vector<std::optional<double>> kinks;  ///< the same, in K
};

/// Throws FitError if too few samples are left.
Offer offer_samples(const Problem& problem);

/// Throws FitError if the ranges given leave too few points for so many unknowns.
void check_samples(const std::vector<Curve>& curves, std::size_t unknowns);

}  // namespace lcse
