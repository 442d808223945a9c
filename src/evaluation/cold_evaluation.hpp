// What `lcse eval` says of low temperatures: values that rest on an assumed ground state, and the ordering temperature.
#pragma once

#include "evaluation/evaluation.hpp"

namespace lcse {

/// Says what the values of the entropy method assume, and withdraws trust where a transition may lie in the way.
/// Throws InputError if the series contradicts the assumption outright.
void check_ground_state(Evaluation& evaluation, const GroundState& assumed, const Results& results);

/// Gives the evaluation one point, whose value is the ordering temperature, or not a number if none is found.
void evaluate_ordering(Evaluation& evaluation, const Results& results);

}  // namespace lcse
