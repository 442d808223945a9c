// The weights of the parts of one coloured graph.
//
// The tables hold only blocks: connected graphs without a bridge. A bare vertex is a block too. X of any other part
// vanishes unless it is a chain of blocks from one leg to the other, and is then the product X x X ... x X along it.
#pragma once

#include <deque>
#include <functional>

#include "graphs/topology.hpp"
#include "routes/anisotropy/bundles.hpp"
#include "routes/anisotropy/weight_rows.hpp"

namespace lcse {

/// The three rows of a matrix that belong to one vertex.
using VertexRows = std::array<WeightTerms, 3>;

/// A part has the layout of the whole, with other multiplicities. This keeps the edges between these vertices.
Multigraph on_vertices(Multigraph part, VertexSet vertices);

/// For one thread. What it returns lasts until the next `start`.
class GraphParts {
 public:
  /// Gives the weights of a block, in which vertex v is to be called numbers[v].
  using LookUp = std::function<StoredWeights(const ColouredGraph& block, const PerVertex<std::uint16_t>& numbers)>;
  /// An edge, and the end from which it is crossed.
  struct Crossing {
    int index;
    int near;
  };

  GraphParts(const Interactions& interactions, BondMonomials& monomials, Bundles& bundles, LookUp look_up)
      : interactions_(interactions), bundles_(bundles), look_up_(std::move(look_up)), sum_(monomials) {}

  /// Turns to a graph whose edges are in this order. The columns of `response` may be summed by type.
  void start(const ColouredGraph& coloured, const Multigraph& ordered, bool by_type);
  /// Its edges, and then its loops as edges from a vertex to itself.
  [[nodiscard]] const Multigraph& whole() const { return whole_; }
  [[nodiscard]] const VertexSums& columns() const { return columns_; }

  const StoredWeights& stored(const Multigraph& block, VertexSet vertices);
  /// The rows of a block's X or Sigma.
  VertexRows rows(StoredWeights::Kind kind, const Multigraph& block, VertexSet vertices, int vertex, bool by_type);
  /// The rows of X for any part. They vanish unless the vertex is in the end block of a chain.
  VertexRows response(const Multigraph& part, int vertex);

  /// The edge that leaves a block, if there is just one.
  static std::optional<Crossing> only_bridge(const Multigraph& part, VertexSet vertices);
  /// x X for that edge and all that lies beyond it.
  VertexRows across(const Multigraph& part, Crossing bridge, VertexSet vertices);
  /// sum += factor * x * beyond. In an isotropic model x is 1, since the couplings are put in afterwards.
  void add_bond_times(MatrixSum& sum, Crossing edge, const VertexRows& beyond, const Integer& factor) const;
  /// Empties a sum whose rows are axes.
  VertexRows keep(MatrixSum& sum);

 private:
  /// Tells apart the parts, and their vertices.
  [[nodiscard]] std::uint64_t key_of(const Multigraph& part, int vertex) const;
  VertexRows find_response(const Multigraph& part, int vertex);
  VertexRows keep_terms();

  const Interactions& interactions_;
  Bundles& bundles_;
  LookUp look_up_;

  Multigraph whole_;
  EdgeColours colours_{};
  std::array<const Bundle*, max_edges> bonds_{};
  PerVertex<std::uint16_t> types_{};
  VertexSums columns_;

  MatrixSum sum_;
  WeightMatrix terms_;
  std::vector<WeightMatrix> kept_;  // in pieces that never move, and serve one graph after another
  std::size_t kept_in_use_ = 0;
  std::span<WeightTerm> free_;  // the rest of the last piece in use
  std::deque<StoredWeights> blocks_;
  FlatMap<std::uint64_t, const StoredWeights*> known_blocks_;
  FlatMap<std::uint64_t, VertexRows> known_rows_;
  FlatMap<std::uint64_t, VertexRows> known_responses_;
};

}  // namespace lcse
