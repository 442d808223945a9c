// The weights of all small skeletons at one order, as steps.
//
// Each skeleton is first traced as a cluster. Then its parts are subtracted, in one step for each number of edges.
// For the path a-b-c, the weight is W(abc) = F(abc) - W(ab) - W(bc), where F is a term of the cluster.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "algebra/integer.hpp"
#include "graphs/canonical.hpp"
#include "graphs/census.hpp"

namespace lcse {

class ClusterWeights {
 public:
  using TermsOf = std::function<std::vector<Integer>(const Multigraph& skeleton)>;
  /// Adds sign * the stored terms of a part, which lies on these vertices, to those of the skeleton.
  using AddPart = std::function<void(std::vector<Integer>& sums, std::string_view row, const Canonical& form,
                                     VertexSet vertices, int sign)>;

  /// For the skeletons of the census, at its present order, that have at most so many vertices.
  ClusterWeights(Runner& runner, const Census& census, int vertices)
      : runner_(runner), census_(census), vertices_(vertices) {}

  /// `contents` names the terms in the names of the tables.
  void compute(const std::string& contents, const TermsOf& cluster_terms, const AddPart& add_part);
  [[nodiscard]] std::vector<Integer> operator()(const Multigraph& skeleton) const;
  [[nodiscard]] int vertices() const { return vertices_; }
  /// Drops the tables.
  void discard();

 private:
  using Keys = std::vector<std::string_view>;

  const Table& run(Stage stage, const std::string& table, const Keys& keys, const TermsOf& terms_of);
  [[nodiscard]] std::vector<Integer> subtract(const Multigraph& skeleton, const AddPart& add_part) const;

  Runner& runner_;
  const Census& census_;
  int vertices_;
  std::vector<std::string> tables_;
  const Table* clusters_ = nullptr;
  std::array<const Table*, max_edges + 1> weights_{};  // by the number of edges
};

}  // namespace lcse
