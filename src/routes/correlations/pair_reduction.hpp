// The steps that fill the table of the correlators' weights (see pair_weights.hpp). For each multigraph and each pair
// of its vertices, Y = X Z is the moment of a slightly larger graph, which pair_subtraction.hpp then reduces.
#pragma once

#include <functional>

#include "graphs/census.hpp"
#include "routes/correlations/frequency_sum.hpp"
#include "routes/correlations/pair_weights.hpp"
#include "weights/moments.hpp"

namespace lcse {

/// Every way in which the lattice puts spins on a skeleton, in a fixed order.
using SpinsOnSkeleton = std::function<std::vector<VertexSpins>(const Multigraph& skeleton)>;

class PairReduction {
 public:
  PairReduction(Runner& runner, const Scale& scale, const Casimirs& casimirs)
      : runner_(runner), scale_(scale), casimirs_(casimirs) {}

  /// Computes the weights on the census's skeletons, for one order after another from 1. Order n needs the statics of
  /// all below it and the dynamics up to n - 3; for its own dynamics, up to n - 2. Nothing can follow the top order.
  void advance(const Census& census, const SpinsOnSkeleton& spins_on, Timing timing, bool is_top);
  /// Drops the weights of the top order, once they are embedded.
  void discard_top() { runner_.discard(last_table_); }

  [[nodiscard]] StoredPairs operator()(const Multigraph& graph, const VertexSpins& spins) const {
    return tables_.load(graph, spins, below(graph.vertices));
  }

 private:
  /// Visits one labelling of each multigraph of the present order.
  void for_each_distinct(const Multigraph& skeleton, const std::vector<VertexSpins>& all_spins,
                         const SpinGraphVisitor& visit) const;
  void require_moments(const Census& census, const SpinsOnSkeleton& spins_on, Timing timing);
  [[nodiscard]] Integer moment_of(const SpinGraph& graph) const;
  /// Y in the layout of the channels, for the pairs in the order of triangle_index.
  [[nodiscard]] std::vector<Integer> response_of(const SpinGraph& graph, const Integer& moment, Timing timing,
                                                 const FrequencySum& frequency_sum) const;

  Runner& runner_;
  const Scale& scale_;
  const Casimirs& casimirs_;
  Moments alike_moments_{runner_, scale_};
  SpinMoments spin_moments_{runner_, scale_};
  PairTables tables_{casimirs_.are_alike()};
  int order_ = 0;
  std::string last_table_;
};

}  // namespace lcse
