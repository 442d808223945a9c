// The lattice sums of one order for an anisotropic model, in two steps: count the coloured multigraphs, and weigh them.
#pragma once

#include "embed/sum_steps.hpp"
#include "routes/anisotropy/axis_weights.hpp"
#include "routes/anisotropy/interactions.hpp"

namespace lcse {

/// Sums per cell, times n! and in the units of AxisWeights and Interactions.
struct TensorSums {
  Terms free_energy;
  /// The lower triangle of Sigma. Labels are 3 * orbit + axis, and both sites are summed over their orbits.
  Terms sigma;
};

TensorSums sum_coloured_graphs(const Embedding& embedding, const Interactions& interactions, AxisWeights& weights,
                               bool with_sigma);

}  // namespace lcse
