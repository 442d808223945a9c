// What `lcse eval` says of low temperatures: values that rest on an assumed ground state, and the ordering temperature.
#pragma once

#include "evaluation/evaluation.hpp"

namespace lcse {

/// Replaces the Pade values of an evaluation with those of the entropy method, and says what they assume.
/// Throws InputError if the series contradicts the assumption outright.
void continue_to_ground_state(Evaluation& evaluation, const GroundState& assumed, const Results& results);

/// Gives the evaluation one point, whose value is the ordering temperature, or not a number if none is found.
void evaluate_ordering(Evaluation& evaluation, const Results& results);

}  // namespace lcse
