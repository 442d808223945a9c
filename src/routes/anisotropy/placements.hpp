// How often each coloured multigraph lies in the lattice.
//
// Here a graph's key respects kinds: it holds the type of each site and the directed colour of each bond. Of all that
// differ by an automorphism of the skeleton or by a SpinRotation, the least stands for all.
//
// In the Kitaev model a rotation about (1, 1, 1) turns the x, y and z bonds into one another. So the doubled edge is
// one coloured graph with three placements, and its sum over axes is taken once.
#pragma once

#include <span>
#include <string>
#include <unordered_map>

#include "embed/colourings.hpp"
#include "embed/sum_steps.hpp"
#include "routes/anisotropy/interactions.hpp"

namespace lcse {

struct ColouredGraph {
  Multigraph graph;
  PerVertex<std::uint16_t> loops{};  ///< the number of single-ion terms at each vertex
  PerVertex<std::uint16_t> types{};
  EdgeColours colours{};

  /// The number of edges and loops.
  [[nodiscard]] int order() const;
  /// n! / m!, for the order n and the multiplicities m of the edges and loops.
  [[nodiscard]] Int128 orderings() const;
};

/// The labelled bridgeless multigraphs of this order on a skeleton, with loops if any site has a single-ion term. They
/// have no colours or types yet.
std::vector<ColouredGraph> looped_multigraphs(const Multigraph& skeleton, int order, const Interactions& interactions);

/// A coloured graph, and where its vertices lie.
struct PlacedGraph {
  ColouredGraph coloured;
  int rotation = 0;  ///< that turns the matrices in the lattice into those of `coloured`
  PerVertex<std::uint16_t> orbits{};

  /// 16-bit codes: the numbers of vertices and of edges, the multigraph's key, then the other members in their order.
  [[nodiscard]] std::string key() const;
  static PlacedGraph from_key(std::string_view key);
  /// The start of a key, which belongs to the coloured graph.
  static std::string_view graph_in(std::string_view key);
};

/// An automorphism of a skeleton: where each vertex and edge goes, and the edges that it turns round.
struct Relabelling {
  PerVertex<std::uint8_t> vertices{};
  std::array<std::uint8_t, max_edges> edges{};
  std::uint32_t reversed = 0;
};

/// A multigraph with loops, in its least labelling, and the relabellings that lead there from the given one.
struct LeastLabelling {
  LeastLabelling(const ColouredGraph& given, const std::vector<Relabelling>& all);

  VertexSet looped = 0;  ///< the vertices with loops, in the given labelling
  ColouredGraph least;
  std::vector<const Relabelling*> ways;
};

/// Finds the least of the coloured graphs that equal a given one. For one thread.
class ColouredForms {
 public:
  explicit ColouredForms(const Interactions& interactions) : interactions_(interactions) {}

  /// In place of its orbit, each vertex of the result has the entry of `numbers` for the vertex that it came from.
  PlacedGraph operator()(const ColouredGraph& coloured, const PerVertex<std::uint16_t>& numbers);

 private:
  const Interactions& interactions_;
  std::string key_;
  std::unordered_map<std::string, std::vector<Relabelling>> automorphisms_;  // by skeleton
  std::unordered_map<std::string, LeastLabelling> labellings_;               // by multigraph and loops
};

/// The bridgeless coloured graphs of one order, loops included, that fit the lattice. Graphs that differ only in their
/// colours follow one another.
class ColouredList {
 public:
  /// Runs the step that counts their placements. The list for one `purpose` is empty once it has been discarded.
  ColouredList(const Embedding& embedding, const Interactions& interactions, const std::string& purpose);
  static void discard(Runner& runner, int order, const std::string& purpose);
  void discard();

  /// The keys are those of PlacedGraph. A value is the number per cell, times (order + 1)!.
  [[nodiscard]] std::span<const Table::Row> placements(std::size_t item) const {
    return std::span(rows_).subspan(first_row_[item], first_row_[item + 1] - first_row_[item]);
  }
  [[nodiscard]] ColouredGraph graph(std::size_t item) const {
    return PlacedGraph::from_key(placements(item)[0].key).coloured;
  }

  std::string name;  ///< of its table
  int order;
  std::size_t items = 0;

 private:
  Runner& runner_;
  std::vector<Table::Row> rows_;
  std::vector<std::size_t> first_row_;
};

}  // namespace lcse
