// Meeting in the middle. A skeleton that falls into two pieces at one or two vertices, its ends, need not be searched
// whole: count the maps of each piece by where the ends land, and multiply.
//
// The product also counts maps in which the pieces overlap. Cut the square a-b-c-d at a and c: the product of a-b-c and
// a-d-c holds the squares, and the maps with b on d, which are those of a=b=c with double edges. Such overlaps are maps
// of multigraphs of the same order with fewer vertices, so they are taken off those graphs' weights.
#pragma once

#include <optional>

#include "embed/channels.hpp"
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
  int span = 0;            ///< the distance between the ends
  std::uint64_t maps = 0;  ///< as estimated
};

struct Cut {
  Piece small;
  Piece large;  ///< holds the edge between the ends, if there is one
};

/// Chooses the cut of each skeleton that promises the least work, if any beats searching it whole.
class Cutter {
 public:
  Cutter(const Embedder& embedder, int order, Cutting cutting, const Channels& channels = {true});

  /// False for a skeleton that is too light to be worth cutting.
  [[nodiscard]] bool considers(const Multigraph& skeleton) const;
  [[nodiscard]] std::optional<Cut> operator()(const Multigraph& skeleton) const;

 private:
  /// Guesses at what is summed for one skeleton.
  struct Load {
    int extra_edges;  ///< edges of each multigraph beyond those of the least
    UInt128 multigraphs;
    UInt128 weights;  ///< of all multigraphs together
  };

  [[nodiscard]] UInt128 monomials(int edges) const;
  [[nodiscard]] UInt128 effort_of_search(int vertices, int edges, UInt128 maps, UInt128 separations,
                                         const Load& load) const;
  [[nodiscard]] UInt128 effort_of_cut(const Cut& cut, const Load& load) const;

  const Embedder& embedder_;
  int order_;
  Cutting cutting_;
  Channels channels_;
  std::uint64_t labels_;  // that a vertex can have
};

/// Takes a multigraph with merged vertices, and the number that each of the original vertices has in it.
using OverlapVisitor = std::function<void(const Multigraph& merged, const PerVertex<std::uint8_t>& image)>;

/// Visits each way of putting inner vertices of one piece on those of the other.
void for_each_overlap(const Multigraph& graph, const Cut& cut, const OverlapVisitor& visit);

/// Numbers the separations that a piece's ends can have: the orbits of ordered pairs of sites, from 1 by distance. On
/// the square lattice, 1 is a site with itself, 2 a pair of neighbours, and 3 and 4 are the pairs two bonds apart.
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
