// Descent to the nearest minimum of the misfit.
#pragma once

#include "fit/objective.hpp"

namespace lcse {

/// The derivatives by each free parameter, with the amplitudes solved for anew. They are taken without screening, which
/// costs ten times as much and would put steps into them.
struct Derivatives {
  Solution base;  ///< the solution without screening
  Vectors of_residuals{};
  Vectors of_amplitudes{};
};

Derivatives derivatives_at(const Objective& objective, const Solution& solution);

/// The start need not meet the constraints.
Solution minimise(const Objective& objective, const Couplings& start, int iterations);

/// The same, with one free parameter held at its value in `start`.
Solution minimise_holding(Objective objective, int parameter, const Couplings& start, int iterations);

}  // namespace lcse
