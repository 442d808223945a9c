// chi and C in zero field down to T = 0, by the entropy method.
#pragma once

#include "fit/theory.hpp"
#include "resummation/ground_state.hpp"

namespace lcse {

/// Null for a curve that the method does not cover: one in a field, or of scattering.
std::shared_ptr<const Theory> cold_theory_for(const Curve& curve, const Results& results, const GroundState& assumed,
                                              Slots slots);

}  // namespace lcse
