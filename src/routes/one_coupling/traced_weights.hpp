// The weights of one order of ln Z and of the inverse susceptibility, for all small skeletons of a spin-1/2 model with
// one coupling.
#pragma once

#include "embed/sum_steps.hpp"
#include "routes/one_coupling/cluster_weights.hpp"

namespace lcse {

class TracedWeights {
 public:
  /// For the skeletons of the embedding's census that have at most so many vertices.
  TracedWeights(const Embedding& embedding, int vertices)
      : embedding_(embedding), weights_(embedding.runner, embedding.census, vertices) {}

  /// The steps run only if the embedding asks for the weights, which it does not if its sums are finished.
  [[nodiscard]] SummedWeights on_demand();
  /// Drops the tables, once the sums are finished.
  void discard() { weights_.discard(); }

 private:
  const Embedding& embedding_;
  ClusterWeights weights_;
};

}  // namespace lcse
