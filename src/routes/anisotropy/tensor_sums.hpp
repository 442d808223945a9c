// The lattice sums of one order for an anisotropic model: count the coloured multigraphs, weigh them, and add up.
#pragma once

#include "routes/anisotropy/coloured_weights.hpp"

namespace lcse {

/// Sums per cell, times n! and in the units of Interactions.
struct TensorSums {
  Terms free_energy{};
  /// The lower triangle of Sigma. Labels are 3 * orbit + axis, and both sites are summed over their orbits. In less
  /// detail than `matrix` it is another matrix with the same sums over the types of site (see weight_rows.hpp).
  Terms sigma{};
  SigmaDetail detail;
};

/// Gives at least the detail asked for. No order can follow one that `is_last`.
TensorSums sum_coloured_graphs(const Embedding& embedding, const Interactions& interactions, ColouredWeights& weights,
                               SigmaDetail detail, bool is_last);

/// The same from a file of format 2, which has no weights. Nothing unless it has finished this order.
std::optional<TensorSums> sums_of_format_2(Runner& runner, int order, bool with_sigma);

}  // namespace lcse
