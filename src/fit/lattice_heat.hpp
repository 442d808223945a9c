// The lattice's share of a specific heat, which is the same in every field: odd powers of T, Debye's function, or a
// scaled curve of a non-magnetic analogue.
#pragma once

#include "fit/problem.hpp"

namespace lcse {

void add_lattice_heat(Problem& problem, const FitSettings& settings);

/// Debye's specific heat of one atom in units of k_B: 9 t^3 times the integral of x^4 e^x / (e^x - 1)^2 from 0 to 1/t,
/// with t = T / theta_D. It rises from (12 pi^4 / 5) t^3 to 3.
double debye_heat(double reduced_temperature);

/// Above this, in J/(mol K), a specific heat is nearly all the lattice's. Its noise and any fault of its description
/// would swamp the spins, which give about R at most.
inline constexpr double lattice_dominates = 35;

}  // namespace lcse
