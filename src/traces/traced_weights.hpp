// The weights of one order for all small skeletons of a spin-1/2 model with one coupling, as steps.
//
// Each skeleton is first traced as a cluster. Then its parts are subtracted, in one step for each number of edges.
#pragma once

#include <string>
#include <vector>

#include "embed/sum_steps.hpp"

namespace lcse {

class TracedWeights {
 public:
  /// For the skeletons of the embedding's census that have at most so many vertices.
  TracedWeights(const Embedding& embedding, int vertices) : embedding_(embedding), vertices_(vertices) {}

  /// The steps run only if the embedding asks for the weights, which it does not if its sums are finished.
  [[nodiscard]] SummedWeights on_demand();
  /// Drops the tables, once the sums are finished.
  void discard();

 private:
  using Keys = std::vector<std::string_view>;

  void compute(const Channels& channels);
  const Table& run(Stage stage, const std::string& table, const Keys& keys,
                   const std::function<std::vector<Integer>(const Multigraph&)>& terms_of);
  [[nodiscard]] std::vector<Integer> subtract(const Multigraph& skeleton) const;

  const Embedding& embedding_;
  int vertices_;
  Channels channels_;
  std::vector<std::string> tables_;
  const Table* clusters_ = nullptr;
  std::array<const Table*, max_edges + 1> weights_{};  // by the number of edges
};

}  // namespace lcse
