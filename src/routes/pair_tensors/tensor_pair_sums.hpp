// The lattice sum of Sigma for an anisotropic model, by pairs of sites and by the axes of both spins. Sigma is the
// part of the static susceptibility that no single bond divides (see routes/anisotropy/weight_rows.hpp).
#pragma once

#include "routes/anisotropy/coloured_weights.hpp"

namespace lcse {

/// The terms of one order for one pair, times n! and in the units of Interactions. The first label is the orbit of
/// ordered pairs, and the second is 3 a + b for the axes a and b. The weights must have been required as matrices.
Terms sum_tensors_by_pairs(const Embedding& embedding, const Interactions& interactions,
                           const ColouredWeights& weights);

}  // namespace lcse
