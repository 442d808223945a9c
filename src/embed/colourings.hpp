// The maps of a skeleton into the lattice, told apart by the colour of every edge and the orbit of every vertex. This
// serves weights that depend on the kinds of sites, or on the direction of a bond.
#pragma once

#include <functional>
#include <vector>

#include "embed/search.hpp"

namespace lcse {

struct Colouring {
  EdgeColours colours{};              ///< of the dart from each edge's `from` to its `to`
  PerVertex<std::uint16_t> orbits{};  ///< of the site of each vertex
};

/// For each colour, that of the same bond read backwards.
std::vector<std::uint8_t> opposite_colours(const Adjacency& adjacency);

/// Calls visit(colouring, maps per cell), perhaps several times for one colouring. A colouring also stands for those
/// that the skeleton's automorphisms turn it into, so what is summed must not change under these. The skeleton may be
/// a single vertex. If sets of `like_edges` are given, the colours within each may come in any order and direction.
void for_each_colouring(const Embedder& embedder, const Multigraph& skeleton, Slice slice,
                        const std::function<void(const Colouring&, const Integer& maps)>& visit,
                        std::vector<std::uint32_t> like_edges = {});

/// Two vertices of a skeleton, and the label of the pair of sites on which they lie.
struct PlacedEnds {
  int from;
  int to;
  std::uint32_t label;
};

/// The same, with the maps also told apart by where two vertices lie, in one of their two orders. `labels` has a number
/// for each pair of the neighbourhood that the lattice's symmetries keep. Only automorphisms that fix both are used.
void for_each_colouring_with_ends(
    const Embedder& embedder, const Multigraph& skeleton, std::pair<int, int> ends,
    const std::vector<std::uint32_t>& labels, Slice slice,
    const std::function<void(const Colouring&, const PlacedEnds&, const Integer& maps)>& visit);

}  // namespace lcse
