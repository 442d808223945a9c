// `lcse eval` in a field: the table over temperatures and fields, and its units.
#pragma once

#include "evaluation/evaluation.hpp"

namespace lcse {

/// Whether the series in a field gives this quantity.
bool depends_on_field(Quantity quantity);

/// Fills in the points and notes for a request that has fields.
void evaluate_in_field(Evaluation& evaluation, const Results& results);

}  // namespace lcse
