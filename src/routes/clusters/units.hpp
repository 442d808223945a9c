// The units of which clusters are built: single sites, dimers, or triangles and tetrahedra that share corners.
//
// The run does not know which bonds are strong, so it lists the clusters of every unit that the lattice has.
#pragma once

#include <string>
#include <vector>

#include "routes/one_coupling/cluster_walk.hpp"

namespace lcse {

/// The sites of one unit, in rising order.
using ClusterUnit = std::vector<PlacedSite>;

/// Units that cover the lattice.
struct Tiling {
  std::string name;  ///< as ClusterSums::unit
  int coupling = -1;
  std::vector<ClusterUnit> units;  ///< those of one cell
  /// If so, each bond lies within one unit, and a cluster has the bonds of its units. If not, each site lies in one
  /// unit, and a cluster has all bonds between its sites.
  bool share_corners = false;

  /// The number of units in the largest clusters, if none may have more than `sites` sites.
  [[nodiscard]] int most_units(int sites) const;
  /// The lattice whose sites are the units. Neighbours there share a corner, or are joined by a bond.
  [[nodiscard]] Adjacency contacts(const Lattice& lattice) const;
};

/// That of single sites comes first.
std::vector<Tiling> tilings_of(const Lattice& lattice, const Adjacency& adjacency);

/// One unit for each piece of a lattice whose pieces are all finite.
Tiling finite_pieces(const Adjacency& adjacency);

}  // namespace lcse
