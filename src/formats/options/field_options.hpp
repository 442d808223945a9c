// The field of `lcse eval`.
#pragma once

#include "evaluation/evaluation.hpp"
#include "formats/options/option_values.hpp"

namespace lcse {

/// Reads --field into a request that has its quantity, g and ground state. Where the results have only one of them, the
/// series in a field and those in zero field stand in for each other at h = 0.
void read_fields(const OptionValues& values, const Results& results, EvalRequest& request);

}  // namespace lcse
