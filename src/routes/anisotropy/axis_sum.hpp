// The moments of a coloured multigraph, which are polynomials: the sum, over the axes at the ends of its edges, of the
// entries of the bonds' matrices times the moment of that AxisGraph.
//
// A trace vanishes unless the axes at each vertex multiply to 1. A leg corrects one vertex, so the search drops a
// choice as soon as three vertices fail. The names of the axes change a moment only by a sign. They are therefore
// renamed at each vertex in the order in which they turn up, and a moment is fetched once for each class that this
// gives.
//
// For a doubled XXZ edge, the choices xx xx, yy yy and zz zz are all renamed to the first. So one moment is fetched,
// and multiplied by 2 J^2 + Jz^2.
#pragma once

#include <functional>
#include <span>

#include "routes/anisotropy/axis_graph.hpp"
#include "routes/anisotropy/bundles.hpp"
#include "routes/anisotropy/weight_rows.hpp"

namespace lcse {

/// For one thread. It is quickest when graphs that differ only in their colours follow one another.
class AxisSum {
 public:
  using Fetch = std::function<std::vector<Integer>(std::span<const AxisGraph> graphs)>;

  AxisSum(const Interactions& interactions, BondMonomials& monomials, Bundles& bundles, SigmaDetail detail, Fetch fetch)
      : interactions_(interactions),
        monomials_(monomials),
        bundles_(bundles),
        detail_(detail),
        fetch_(std::move(fetch)) {}

  /// In the units of AxisMoments, and without the 1 / m! of the multigraph. For the total, Y is summed by type.
  GraphMoments operator()(const ColouredGraph& coloured);

 private:
  /// A bundle of edges or loops, and how far the search has come with it.
  struct Link {
    int from = 0;
    int to = 0;
    Bundle* bundle = nullptr;
    PauliWord complete = 0;  // the vertices with no later link
    PauliWord ends = 0;
    const Bundle::GroupsByProducts* allowed = nullptr;  // by the number of legs that are left
    const std::uint8_t* from_before = nullptr;          // the namings that the earlier links leave at its ends
    const std::uint8_t* to_before = nullptr;
    std::uint32_t chosen = 0;
    // What follows from the choices up to here. Many lead nowhere, so it is worked out only once all are made.
    const Bundle::Renamed* options = nullptr;  // for each choice, under the earlier namings
    Bundle::Renamed renamed{};
    VertexSet swapped = 0;               // where the renaming is odd
    std::uint32_t node = 0;              // the class of the renamed choices
    WeightMatrix product{{0, 0, 0, 1}};  // of the entries of the matrices
  };
  /// A term whose moment is not there yet.
  struct Waiting {
    std::uint32_t moment;
    std::uint32_t tagged_monomial;
    std::uint16_t row;
    std::uint16_t column;
    Integer factor;
  };

  void set_links(const ColouredGraph& coloured);
  void choose(Link* link, PauliWord word);
  void follow_choices();
  void finish(PauliWord word);
  void add(std::uint32_t moment, AxisEnd left, AxisEnd right, VertexSet swapped);
  void want(std::uint32_t moment, AxisEnd left, AxisEnd right);
  [[gnu::noinline]] void fetch_moments();
  GraphMoments take_sums();

  const Interactions& interactions_;
  BondMonomials& monomials_;
  Bundles& bundles_;
  SigmaDetail detail_;
  Fetch fetch_;

  std::string shape_;  // the multigraph, loops and spins that the classes belong to
  AxisGraph blank_;
  VertexSet odd_degrees_ = 0;
  std::vector<Link> links_;                                            // the first is empty
  Link* stale_ = nullptr;                                              // the first whose choice has changed
  PerVertex<const std::uint8_t*> namings_{};                           // after all links
  std::array<std::uint16_t, std::size_t{4} * max_vertices> places_{};  // in the sums, by the end of a leg
  WeightMatrix terms_;
  MatrixSum scratch_{monomials_};
  MatrixSum sums_{monomials_};  // by 4 * monomial + the kind of legs

  // The classes form a tree, with one level for each link. A leaf holds 1 + the place of its first moment.
  FlatMap<std::uint64_t, std::uint32_t> classes_;
  std::vector<Integer> known_;
  std::vector<AxisGraph> wanted_;  // the moments that come after these
  std::vector<Waiting> waiting_;
};

}  // namespace lcse
