// Sums of weights over all places of multigraphs in the lattice. The multigraphs on one skeleton share a search.
#pragma once

#include "embed/pattern_sums.hpp"
#include "support/flat_map.hpp"

namespace lcse {

/// Accumulates the sum over the maps per cell, in the units of weighting.hpp.
class LatticeSums {
 public:
  LatticeSums(const Embedder& embedder, const Channels& channels, int order);

  void add(const Multigraph& skeleton, SkeletonWeights weighting, Slice slice);
  /// Adds the maps in which the pieces overlap as well.
  void add(const Multigraph& skeleton, const Cut& cut, const PairLabels& labels, SkeletonWeights weighting,
           Slice slice);

  void write(Table& rows) const;

 private:
  /// Sums the patterns that have been found, and forgets them.
  void take(PieceMaps& found, const SmallSide* small, const Summands& summands, const Integer& factor);

  const Embedder& embedder_;
  Channels channels_;
  std::uint32_t orbits_;
  TermCodes codes_;
  FlatMap<WideCode, Integer> sums_;
};

}  // namespace lcse
