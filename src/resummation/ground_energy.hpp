// The ground-state energy, estimated as the value at which most approximants of the entropy method coincide.
#pragma once

#include "resummation/entropy_curve.hpp"

namespace lcse {

struct DepthEstimate {
  double depth = 0;  ///< e_inf - e0, the energy that a site gives up between infinite temperature and T = 0
  double width = 0;  ///< of the range in which approximants coincide, relative to the depth
  /// About how many other approximants each one agrees with there; near 0 if the law does not suit the series.
  double support = 0;
};

/// Nothing if no depth gives two physical approximants.
std::optional<DepthEstimate> estimate_depth(const EntropySeries& series, HeatLaw law);

}  // namespace lcse
