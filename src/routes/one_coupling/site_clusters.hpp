// The sum over all skeletons with up to V vertices, taken as a sum over clusters of sites with all their bonds.
//
// On a lattice with many short cycles there are far fewer shapes of these: a triangle of sites stands for three paths
// too. If F(D) is a term of the cluster D, and t sites touch D from outside, then inclusion and exclusion over those
// sites gives
//
//     sum of the weights W(C) of clusters with up to V sites = sum of F(D) * sum over j <= V - |D| of (-1)^j C(t, j).
//
// So nothing is left to subtract or to embed. On a chain, where t = 2, this reads F(V sites) - F(V - 1 sites).
// The price is a walk over every cluster in the lattice, of which there are too many in three dimensions.
#pragma once

#include <cstdint>

#include "algebra/integer.hpp"
#include "graphs/multigraph.hpp"
#include "model/adjacency.hpp"
#include "support/table.hpp"

namespace lcse {

/// The factors of F, as rows for a `sum` step: a canonical key and the sum over that shape's places per cell.
class SiteClusters {
 public:
  /// The key of a row that is there if a cluster has more bonds than a Multigraph can hold. The rest is then useless.
  static constexpr std::string_view too_dense = "?";

  SiteClusters(const Adjacency& adjacency, int sites);

  /// Roughly, the number of clusters per cell.
  [[nodiscard]] std::uint64_t estimate() const;
  [[nodiscard]] std::size_t items() const { return adjacency_.sites() * slices_; }
  void count(std::size_t begin, std::size_t end, Table& rows) const;

 private:
  const Adjacency& adjacency_;
  int sites_;
  std::size_t slices_;
};

/// Copies some rows of SiteClusters. A shape that is too like a tree to have weight at this order is not worth a
/// trace: W = 0 gives its F from those of its parts, which take over its factor.
void replace_weightless(const Table& clusters, std::size_t begin, std::size_t end, int order, Table& rows);

}  // namespace lcse
