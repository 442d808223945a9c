// The covariance of a fit's results that comes from the noise of the data.
#pragma once

#include "fit/objective.hpp"

namespace lcse {

/// The values of Problem::unknowns.
Vector reported_values(const Problem& problem, const Solution& solution);

/// How they change from one solution to another.
Vector shift_between(const Problem& problem, const Solution& from, const Solution& to);

/// matrix += factor * a b^T
void add_outer(Vectors& matrix, double factor, const Vector& a, const Vector& b);

/// A covariance is over the reported values.
Vectors zero_covariance(const Solution& solution);

/// An amplitude that has stopped at its bound is no better known than one that has not, so for the errors it is free.
Objective without_reached_bounds(Objective objective, const Solution& solution);

/// Takes the residuals for linear in all unknowns, with variance 1.
Vectors linear_covariance(const Objective& objective, const Solution& solution);

/// The same for residuals of any variance, from profiles of the misfit where it is too loose to be linear.
Vectors covariance_from_data(const Objective& objective, const Solution& solution, double variance);

/// For each part, the fraction that it contributes to what is known of each reported value.
Vectors shares_of_parts(const Objective& objective, const Solution& solution);

}  // namespace lcse
