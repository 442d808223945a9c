// The moment of an AxisGraph: the normalised trace of its operators, averaged over their orderings, for any spins.
//
// Only differences of imaginary time matter, so a moment is the product of those of the bridgeless parts, with a leg
// at each end of a bridge. Time reversal makes it 0 if a part is left with a single leg. Spins above 1/2 are split as
// in vertex_splitting.hpp, one block at a time, and spin 1/2 goes to the Pauli kernel.
#pragma once

#include <span>

#include "model/spin.hpp"
#include "routes/anisotropy/weight_cache.hpp"

namespace lcse {

/// All graphs have no leg or two, and at each vertex axes that multiply to 1. Any thread may call.
class AxisMoments {
 public:
  /// For graphs with any of these spins.
  explicit AxisMoments(std::span<const Spin> spins);

  /// A weight of rank r is held times r! unit^r. The r! clears the average over orderings, and the unit, which is the
  /// odd part of the least common multiple of all 2S + 1, clears the traces.
  [[nodiscard]] const Integer& unit() const { return unit_powers_[1]; }
  [[nodiscard]] Integer operator()(const AxisGraph& graph);

  /// Many new moments at once, which lets them share the lanes of the kernel. The graphs must be normalised, connected
  /// and bridgeless. No larger graph will need those of the `highest_rank`.
  [[nodiscard]] std::vector<Integer> operator()(std::span<const AxisGraph> graphs, int highest_rank);

 private:
  class BlockSplitter;

  /// The moment times r! and the splitting_denominator of each vertex.
  Integer scaled(AxisGraph graph);
  Integer of_bridgeless(AxisGraph graph);

  bool only_halves_;
  std::vector<Integer> unit_powers_;
  WeightCache cache_;
};

}  // namespace lcse
