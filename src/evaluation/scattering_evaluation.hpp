// Tabulates the quantities that depend on a wave vector.
#pragma once

#include "evaluation/evaluation.hpp"

namespace lcse {

/// Fills in the order, the points and the peaks. Throws InputError if the results lack the series, or the wave vectors
/// do not suit the lattice.
void evaluate_scattering(Evaluation& evaluation, const Results& results);

}  // namespace lcse
