// The lattice sums of the correlators' weights. One search serves all multigraphs on a skeleton and all pairs of their
// vertices: each map adds the weight of a pair of vertices to the orbit of the pair of sites that they land on.
#pragma once

#include "embed/sum_steps.hpp"
#include "routes/correlations/pair_reduction.hpp"

namespace lcse {

/// `site_spins` has Spin::twice for each site of the cell.
std::vector<VertexSpins> spins_on(const Multigraph& skeleton, const Embedder& embedder,
                                  const std::vector<int>& site_spins);

/// The sums for one pair of sites, times n! and the denominator of the weights, which must have been computed. A term's
/// first label is the orbit (see pair_orbits.hpp), and its second the channel. The digits of a symbolic spin stay
/// packed.
Terms sum_by_pairs(const Embedding& embedding, const PairReduction& weights, const Casimirs& casimirs,
                   const std::vector<int>& site_spins, Timing timing);

}  // namespace lcse
