// The weights of a coloured multigraph, which are polynomials: the sum, over the axes at the ends of its edges, of the
// entries of the bonds' matrices times the weight of that AxisGraph.
//
// A trace vanishes unless the axes at each vertex multiply to 1. A leg mends one vertex, so the search drops a choice
// as soon as three vertices fail. The names of the axes change a weight only by a sign. They are therefore renamed at
// each vertex in the order in which they turn up, and a weight is fetched once for each class that this gives.
//
// For a doubled XXZ edge, the choices xx xx, yy yy and zz zz are all renamed to the first. So one weight is fetched,
// and multiplied by 2 J^2 + Jz^2.
#pragma once

#include "routes/anisotropy/axis_weights.hpp"
#include "routes/anisotropy/bundles.hpp"
#include "routes/anisotropy/placements.hpp"

namespace lcse {

/// For one thread. It is quickest when graphs that differ only in their colours follow one another.
class AxisSum {
 public:
  /// Channel 0 is ln Z. Sigma is symmetric, with the rows 3 * vertex + axis.
  static constexpr std::uint32_t channel(int row, int column) {
    return 1 + std::max(row, column) * (std::max(row, column) + 1) / 2 + std::min(row, column);
  }
  /// The row and the column, which is not above it, of each channel but 0.
  static std::pair<int, int> entry_of(std::uint32_t channel);

  AxisSum(const Interactions& interactions, AxisWeights& weights, Bundles& bundles, bool with_legs)
      : interactions_(interactions), weights_(weights), bundles_(bundles), with_legs_(with_legs) {}

  /// The weights by monomial and channel, in the units of AxisWeights and without the 1 / m! of the multigraph.
  Tally operator()(const ColouredGraph& coloured);

 private:
  /// The new name of each axis at a vertex.
  struct Naming {
    std::array<std::uint8_t, 3> names{0, 1, 2};
    std::uint8_t used = 0;
    bool odd = false;  ///< as a permutation

    int name(int axis);
  };
  /// A bundle of edges or loops, and how far the search has come with it.
  struct Link {
    int from;
    int to;
    const std::vector<BundleChoice>* choices;
    PauliWord complete = 0;  // the vertices with no later link
    const BundleChoice* chosen = nullptr;
    BondPolynomial product{};  // of the factors up to here
  };
  /// A term whose weight is not there yet.
  struct Waiting {
    std::uint32_t weight;
    std::uint32_t channel;
    bool negative;
    BondPolynomial factor;
  };

  void set_links(const ColouredGraph& coloured);
  void choose(std::size_t level, PauliWord word, std::uint32_t node, const BondPolynomial& product);
  void finish(PauliWord word, std::uint32_t& first_weight, const BondPolynomial& product);
  [[nodiscard]] AxisGraph renamed_graph(AxisEnd left, AxisEnd right) const;
  void add(std::uint32_t weight, std::uint32_t channel, bool negative, const BondPolynomial& factor);
  void fetch_weights();

  const Interactions& interactions_;
  AxisWeights& weights_;
  Bundles& bundles_;
  bool with_legs_;

  std::string shape_;  // the multigraph, loops and spins that the classes belong to
  AxisGraph blank_;
  VertexSet odd_degrees_ = 0;
  std::vector<Link> links_;
  PerVertex<Naming> namings_{};
  Tally sums_{1};

  // The classes form a tree, with one level for each link. A leaf holds 1 + the place of its first weight.
  FlatMap<std::array<std::uint64_t, 2>, std::uint32_t> classes_;
  std::vector<std::array<Integer, 2>> known_;  // each weight and its negative
  std::vector<AxisGraph> wanted_;              // the weights that come after these
  std::vector<Waiting> waiting_;
};

}  // namespace lcse
