// The inner loop of pair_sums.hpp: for each map of a skeleton, each multigraph on it and each pair of vertices i, j,
//
//     sums[the monomial of the multigraph on these bonds][the orbit of the sites of i and j] += its weight for i, j.
#pragma once

#include "embed/tally.hpp"
#include "embed/weighting.hpp"
#include "routes/correlations/pair_orbits.hpp"
#include "routes/correlations/spin_moments.hpp"

namespace lcse {

/// Accumulates the sum over the maps per cell by monomial, orbit of pairs and channel, in the units of weighting.hpp.
class PairTally {
 public:
  PairTally(const Embedder& embedder, const PairOrbits& orbits, const std::vector<int>& site_spins, int order,
            int channels)
      : embedder_(embedder), orbits_(orbits), site_spins_(site_spins), order_(order), channels_(channels) {}

  /// Each graph has its weights for each of `all_spins`, which are sorted; within that for each pair, the channels.
  void add(const Multigraph& skeleton, const std::vector<VertexSpins>& all_spins, SkeletonWeights weighting,
           Slice slice);
  void write(Table& rows);

 private:
  class Sink;

  const Embedder& embedder_;
  const PairOrbits& orbits_;
  const std::vector<int>& site_spins_;
  int order_;
  int channels_;
  SymmetryGains gains_ = symmetry_gains(embedder_.lattice());
  Monomials monomials_{embedder_.colours()};
  Tally sums_{Tally::any_channels};
};

}  // namespace lcse
