// How often each coloured multigraph lies in the lattice.
//
// Here a graph's key respects kinds: it holds the type of each site and the directed colour of each bond. Of all that
// differ by an automorphism of the skeleton or by a SpinRotation, the least stands for all.
//
// In the Kitaev model a rotation about (1, 1, 1) turns the x, y and z bonds into one another. So the doubled edge is
// one coloured graph with three placements, and its sum over axes is taken once.
#pragma once

#include <string>

#include "embed/colourings.hpp"
#include "routes/anisotropy/interactions.hpp"

namespace lcse {

struct ColouredGraph {
  Multigraph graph;
  PerVertex<std::uint16_t> loops{};  ///< the number of single-ion terms at each vertex
  PerVertex<std::uint16_t> types{};
  EdgeColours colours{};
};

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

/// Adds a row for each placement of a bridgeless multigraph of the given order, loops included, on this skeleton. The
/// value is their number per cell, times (order + 1)!. The skeleton may be a single vertex.
void count_placements(const Embedder& embedder, const Interactions& interactions, const Multigraph& skeleton, int order,
                      Slice slice, std::map<std::string, Integer>& counts);

}  // namespace lcse
