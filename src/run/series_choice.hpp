// Which series a fit needs, and whether its result has settled: the rules for a job that names no series.
#pragma once

#include "run/fit_stage.hpp"

namespace lcse {

/// The series or clusters that the data and the model need, each at an order that takes no time. Throws InputError if
/// nothing can describe one of the curves.
Orders first_orders(const FitRequest& request, const Model& model);

/// Whether the series can go beyond this order, and gains by it.
bool can_raise(const Model& model, const SeriesKind& kind, int order);

/// The work of one step of a fit, in the measure of Method::cost.
double cost_of_step(const std::vector<Curve>& curves, const Results& results);

/// Whether higher orders have moved no parameter of the magnet by more than half of its error, and have made no error
/// smaller by more than a fifth.
bool has_settled(const Fit& before, const Fit& after);

/// Whether every coupling has an error under 15 % of the largest coupling.
bool is_precise(const Fit& fit);

}  // namespace lcse
