// Which points of a curve a fit may use, as far as the data alone tell, and their noise.
#pragma once

#include "fit/curves/theory.hpp"

namespace lcse {

/// Why the fit of a sweep in temperature starts where it does.
enum class ColdLimit : std::uint8_t { data, given, series, field, kink, residuals, ordering };

inline constexpr std::array cold_limit_names{"data", "given", "series", "field", "kink", "residuals", "ordering"};

struct CurvePoints {
  Samples bins{};  ///< in FALLING order of what is swept, so that a sweep loses its cold end by getting shorter
  ColdLimit limit = ColdLimit::data;
  std::optional<double> kink{};   ///< K
  Vector strays{};                ///< the places of single points that lie far off the rest, and are left out
  double noise = 0;               ///< of a point, times its weight
  double correlation_length = 1;  ///< of the smooth errors, in the measure of distance_between
};

/// The curve must have its weights.
CurvePoints points_of(const Curve& curve, const Theory& theory);

/// Throws FitError if the ranges given leave too few points for so many unknowns.
void check_points(const std::vector<Curve>& curves, std::size_t unknowns);

}  // namespace lcse
