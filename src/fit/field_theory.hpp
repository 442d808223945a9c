// Curves in a magnetic field, from the series that is exact in it.
#pragma once

#include "fit/theory.hpp"

namespace lcse {

/// Whether the curve is predicted from that series. A weak field is taken for none.
bool needs_field_series(const Curve& curve, const Results& results);

/// Throws FitError if the results lack the series, or if it does not hold for the direction of the field.
void check_field_series(const Curve& curve, const Results& results);

/// `in_zero_field`, if there is one, is quicker, and serves the samples of a susceptibility where the field is weak.
std::shared_ptr<const Theory> field_theory_for(const Curve& curve, const Results& results, const PadeOptions& pade,
                                               Slots slots, std::shared_ptr<const Theory> in_zero_field);

}  // namespace lcse
