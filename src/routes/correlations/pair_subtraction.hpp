// Subcluster subtraction for the correlators. With Y = X Z, the two equations of pair_weights.hpp give, as sums over
// the splits of a multigraph m into a part and the rest,
//
//     F(m)     = c M(m) - Y(m) - sum of F(part) c^-1 Y(rest)                                        at nu = 0,
//     Sigma(m) = Y(m) - sum of Sigma(part) M(rest) - sum of Sigma(part) (x Y / 3)(rest)             at nu != 0.
//
// The last term needs a part of two edges or more, a bond, and two more edges. That is why the correlators at equal
// times need the whole dependence on time only up to three orders below their own.
#pragma once

#include "routes/correlations/frequency_sum.hpp"
#include "routes/correlations/sub_correlators.hpp"

namespace lcse {

/// Serves the multigraphs of one order on one skeleton.
class PairSubtraction {
 public:
  PairSubtraction(const PairTables& tables, const Scale& scale, const Casimirs& casimirs, const SpinGraph& skeleton,
                  const FrequencySum& frequency_sum, int order, Timing timing);

  /// The channels of each pair, from the same numbers for Y.
  std::vector<Integer> weights(const Multigraph& graph, const Integer& moment, const std::vector<Integer>& response);

 private:
  using Sub = SubCorrelators::Sub;

  Integer* sums_of(int i, int j) { return &sums_[static_cast<std::size_t>(triangle_index(i, j)) * width_]; }
  void add_single_edges(const Multigraph& graph);
  void add_static(Sub& part, Sub& rest, const Integer& factor);
  void add_dynamic(Sub& part, Sub& rest, const Integer& factor);

  const Scale& scale_;
  const Casimirs& casimirs_;
  const FrequencySum& frequency_sum_;
  VertexSpins spins_;
  int order_;
  Timing timing_;
  int width_;
  SubCorrelators subs_;
  // What is to be subtracted, in all channels whatever the timing. Channel 0 is times Casimirs::product().
  std::vector<Integer> sums_;
};

}  // namespace lcse
