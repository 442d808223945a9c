// The table of the inverse susceptibility's weights (see response.hpp).
#pragma once

#include "graphs/census.hpp"
#include "reduce/response.hpp"
#include "weights/moments.hpp"

namespace lcse {

class InverseSusceptibility {
 public:
  InverseSusceptibility(Runner& runner, const Scale& scale, Moments& moments)
      : runner_(runner), scale_(scale), moments_(moments) {}

  /// Computes the weights of Census::multigraphs(), for one order after another from 1. A total needs the rows one
  /// order below and all matrices below that; rows and matrices need all matrices below them.
  void require(const MultigraphList& list, int order, Detail detail);

  [[nodiscard]] StoredResponse operator()(const Multigraph& graph) const {
    return tables_.load(graph, below(graph.vertices));
  }

 private:
  [[nodiscard]] std::string table_name(int order, Detail detail) const;
  /// For these rows of the list, in rising order. The name is that of their closed graphs.
  void compute(const MultigraphList& list, const std::vector<std::uint32_t>& rows, const std::string& name, int order,
               Detail detail);

  Runner& runner_;
  const Scale& scale_;
  Moments& moments_;
  ResponseTables tables_;
};

}  // namespace lcse
