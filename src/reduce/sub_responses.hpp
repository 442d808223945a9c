// The weights of the sub-multigraphs on one skeleton, remembered so that all multigraphs on it share the look-ups.
#pragma once

#include <deque>

#include "graphs/form_batch.hpp"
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
    std::optional<StoredResponse> weights;
  };

  /// The response of any sub-multigraph, over all vertices of the skeleton.
  struct Rest {
    VertexSet support = 0;  ///< the rows that may be non-zero; none if the response vanishes
    std::uint32_t offset = 0;
  };

  SubResponses(const ResponseTables& tables, const Scale& scale, bool with_matrices);

  /// Forgets everything, and turns to this skeleton.
  void start(const Multigraph& skeleton);

  /// Null unless the sub-multigraph is connected and bridgeless. Its weights are loaded by `weights`.
  Part* part(Multiplicities multiplicities);
  const StoredResponse& weights(Part& part) {
    if (!part.weights) load_new_parts();
    return *part.weights;
  }
  /// Loads the weights of all parts so far. Many at once are quicker than one by one.
  void load_new_parts();

  Rest rest(Multiplicities multiplicities);
  /// The row sums, and the lower triangle if matrices were asked for. They last until the next call of `rest`.
  Integer* rows(Rest rest) { return &values_[rest.offset]; }
  Integer* matrix(Rest rest) { return rows(rest) + skeleton_.vertices; }

  /// The response of a single edge, between its ends.
  [[nodiscard]] const Integer& edge_response() const { return edge_response_; }

 private:
  Part& block(Multiplicities multiplicities, VertexSet vertices);
  Part& add_part(Multiplicities multiplicities, VertexSet vertices);
  Rest add_rest(VertexSet support);
  Rest respond_without_bridges(Multiplicities graph, const Blocks& blocks);
  Rest respond_along_chain(Multiplicities graph, const Blocks& blocks);
  Scaled moment_without(Multiplicities graph, const Blocks& blocks, VertexSet left_out);

  const ResponseTables& tables_;
  const Scale& scale_;
  Multigraph skeleton_;
  bool with_matrices_;
  Integer edge_response_;
  PerVertex<Multiplicities> at_vertex_{};  // all bits of the edges that end there
  std::deque<Part> parts_;
  std::vector<Part*> unloaded_;
  FormBatch forms_;
  std::vector<Integer> values_;
  FlatMap<Multiplicities, Part*> part_index_;
  FlatMap<Multiplicities, Rest> rest_index_;
};

}  // namespace lcse
