// The moments of a coloured multigraph whose bonds are all isotropic, which need no axes.
//
// They are those of plain multigraphs with a spin at each vertex, and are given without the product of the couplings.
// As in routes/correlations/pair_reduction.cpp, Y_ij is a third of the moment of the graph with a new vertex between i
// and j. The total spin is conserved, so a row of Y has the same sum as at equal times, and that gives Y_ii.
#pragma once

#include "routes/anisotropy/placements.hpp"
#include "routes/anisotropy/weight_matrix.hpp"
#include "routes/correlations/spin_moments.hpp"

namespace lcse {

class IsotropicMoments {
 public:
  IsotropicMoments(Runner& runner, const Interactions& interactions);

  /// For the items `wanted`, which are in rising order.
  void require(const ColouredList& graphs, const std::vector<std::size_t>& wanted, bool with_legs);
  /// As AxisSum gives them, but only xx. The graph must have been required. Any thread may call.
  [[nodiscard]] GraphMoments operator()(const ColouredGraph& coloured, bool with_legs) const;

 private:
  [[nodiscard]] SpinGraph with_spins(const ColouredGraph& coloured) const;
  /// The moment times the denominator of the given order, which is at least that of the graph.
  [[nodiscard]] Integer moment_of(const SpinGraph& graph, int order) const;

  const Interactions& interactions_;
  Scale scale_;
  SpinMoments moments_;
};

}  // namespace lcse
