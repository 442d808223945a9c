// The covariance of a fit's parameters, from the residuals and from the spread of the approximants.
#pragma once

#include "fit/objective.hpp"

namespace lcse {

/// What a fit reports, as one list: the couplings, then g, the constant and the Curie tail, then T_CW.
Vector reported_values(const Solution& solution, const Vector& curie_weiss_factors);

/// The variance of one weighted residual. Residuals that follow their neighbours are worth fewer independent points,
/// and it is raised to match. It is at least `floor`.
double residual_variance(const Objective& objective, const Solution& solution, double floor);

/// Both are over `reported_values`.
struct Covariance {
  Vectors from_data;
  Vectors from_series;

  [[nodiscard]] double error(std::size_t i) const;
  [[nodiscard]] double correlation(std::size_t i, std::size_t j) const;
};

Covariance covariance_of(const Objective& objective, const Solution& solution, double variance,
                         const Vector& curie_weiss_factors);

}  // namespace lcse
