// Subcluster subtraction for AxisGraphs. Only connected graphs without a bridge have a weight.
//
// A graph without legs has its cumulant K, the weight in ln Z. With M the moment, and a chosen edge always in the part,
//
//     K(graph) = M(graph) - sum of K(part) M(rest).
//
// A graph with the legs L and R has its weight in Sigma, the part of the static susceptibility X that no single bond
// divides. Larkin's equation X = Sigma + Sigma x X, times Z, gives
//
//     Sigma(graph; L, R) = M(graph; L, R) - sum of Sigma(part; L, R) M(rest) - sum of Sigma(part; L, p) M(rest; q, R).
//
// In the last sum one edge, with the ends p and q, belongs to neither side, and the part may be a bare vertex.
#pragma once

#include "routes/anisotropy/axis_moments.hpp"

namespace lcse {

/// Graphs and units are those of AxisMoments. Any thread may call.
class AxisWeights {
 public:
  AxisWeights(std::span<const Spin> spins, int highest_rank)
      : highest_rank_(highest_rank), moments_(spins), cache_(highest_rank) {}

  [[nodiscard]] const Integer& unit() const { return moments_.unit(); }
  [[nodiscard]] Integer operator()(AxisGraph graph);
  /// The same for many connected graphs without a bridge, which is quicker.
  [[nodiscard]] std::vector<Integer> operator()(std::vector<AxisGraph> graphs);

 private:
  class Subtraction;

  Integer subtract(const AxisGraph& normalised, Integer moment);

  int highest_rank_;
  AxisMoments moments_;
  WeightCache cache_;
};

}  // namespace lcse
