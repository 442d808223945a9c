// The weights of the sub-multigraphs on one skeleton, remembered so that all multigraphs on it share the look-ups.
#pragma once

#include <deque>

#include "reduce/response.hpp"
#include "reduce/splits.hpp"
#include "support/flat_map.hpp"
#include "weights/scale.hpp"

namespace lcse {

class SubResponses {
 public:
  /// A connected bridgeless sub-multigraph.
  struct Part {
    Multiplicities multiplicities = 0;
    VertexSet vertices = 0;
    int order = 0;
    Detail loaded = Detail::total;
    Response weights;
  };

  /// The response of any sub-multigraph, over all vertices of the skeleton.
  struct Rest {
    VertexSet support = 0;  ///< the rows that may be non-zero
    std::vector<Integer> rows;
    std::vector<Integer> matrix;  ///< only if asked for
  };

  SubResponses(const ResponseTables& tables, const Scale& scale, const Multigraph& skeleton, bool with_matrices);

  /// Null unless the sub-multigraph is connected and bridgeless. Its weights are loaded by `weights`.
  Part* part(Multiplicities multiplicities);
  const Response& weights(Part& part, Detail detail);
  /// Null if the response vanishes.
  const Rest* rest(Multiplicities multiplicities);

  /// The response of a single edge, between its ends.
  [[nodiscard]] const Integer& edge_response() const { return edge_response_; }

 private:
  Part& block(const Multigraph& graph, VertexSet vertices);
  Part& add_part(Multiplicities multiplicities, const Multigraph& graph, VertexSet vertices);
  void respond_without_bridges(const Multigraph& graph, const Blocks& blocks, Rest& rest);
  void respond_along_chain(const Multigraph& graph, const Blocks& blocks, Rest& rest);
  Scaled moment_without(const Multigraph& graph, const Blocks& blocks, VertexSet left_out);

  const ResponseTables& tables_;
  const Scale& scale_;
  Multigraph skeleton_;
  bool with_matrices_;
  Integer edge_response_;
  std::deque<Part> parts_;
  std::deque<Rest> rests_;
  FlatMap<Multiplicities, Part*> part_index_;
  FlatMap<Multiplicities, const Rest*> rest_index_;
};

}  // namespace lcse
