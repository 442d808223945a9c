// Descent to the nearest minimum of the misfit.
#pragma once

#include "fit/objective.hpp"

namespace lcse {

/// The derivatives by each free coupling.
struct Derivatives {
  Vectors of_residuals;
  std::vector<Amplitudes> of_amplitudes;
};

Derivatives derivatives_at(const Objective& objective, const Solution& solution, const Resummation& resummation);

/// The start need not meet the constraints.
Solution minimise(const Objective& objective, const Couplings& start, int iterations);

/// The same, with one free coupling held at its value in `start`.
Solution minimise_holding(Objective objective, int coupling, const Couplings& start, int iterations);

}  // namespace lcse
