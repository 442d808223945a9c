// Meeting in the middle. A skeleton that falls into two pieces at one or two vertices need not be searched whole: count
// the maps of each piece by where those vertices land, and multiply. The product also counts the maps in which the
// pieces overlap. These are the maps of multigraphs of the same order with fewer vertices, whose weights make up for
// it.
#pragma once

#include <optional>

#include "embed/search.hpp"
#include "graphs/skeleton.hpp"

namespace lcse {

/// Which skeletons are cut. The series do not depend on it.
enum class Cutting : std::uint8_t { if_cheaper, never, always };

struct Piece {
  VertexSet inner = 0;      ///< the skeleton's vertices that belong to this piece alone
  std::uint32_t edges = 0;  ///< the skeleton's edges that it holds
  Multigraph skeleton;      ///< with these vertices and edges renumbered in their order
  std::pair<int, int> ends;
  int span = 0;  ///< the distance between the ends
};

struct Cut {
  Piece small;
  Piece large;  ///< holds the edge between the ends, if there is one
};

class Cutter {
 public:
  Cutter(const Embedder& embedder, int order, Cutting cutting);

  /// False rules out a cut for all skeletons with as many vertices and edges.
  [[nodiscard]] bool considers(const Multigraph& skeleton) const;
  [[nodiscard]] std::optional<Cut> operator()(const Multigraph& skeleton) const;

 private:
  [[nodiscard]] UInt128 effort_of_product(const Cut& cut) const;

  const Embedder& embedder_;
  int order_;
  Cutting cutting_;
  std::vector<std::uint64_t> places_;  // roughly, the orbits of pairs within each distance
};

/// Visits the multigraph that results from each way of putting inner vertices of one piece on those of the other.
void for_each_overlap(const Multigraph& graph, const Cut& cut, const GraphVisitor& visit);

/// Labels for the places of a piece's ends: the orbits of ordered pairs of sites, numbered from 1 by distance.
class PairLabels {
 public:
  explicit PairLabels(const Neighbourhood& lattice);

  /// The label of each pair, or of its reverse; 0 for those farther apart than `distance`.
  [[nodiscard]] std::span<const std::uint32_t> within(int distance, bool reversed) const {
    return labels_[2 * distance + (reversed ? 1 : 0)];
  }
  /// One more than the highest of these labels.
  [[nodiscard]] std::uint32_t count(int distance) const { return counts_[distance]; }
  [[nodiscard]] int pairs_with(std::uint32_t label) const { return sizes_[label]; }

 private:
  std::vector<std::vector<std::uint32_t>> labels_;
  std::vector<std::uint32_t> counts_;
  std::vector<int> sizes_{0};
};

}  // namespace lcse
