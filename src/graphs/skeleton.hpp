// Skeletons: the connected simple graphs that lie under the multigraphs of the expansion.
//
// A multigraph has weight only if it has no bridge, so each bridge of its skeleton is at least doubled. For the
// correlation of two vertices, the edge that closes the graph spares the bridges between them. The cost of a skeleton
// is the lowest order at which it has weight.
#pragma once

#include <functional>
#include <vector>

#include "graphs/multigraph.hpp"

namespace lcse {

enum class Closure : std::uint8_t {
  closed,    ///< no bridge is spared: the free energy and the inverse susceptibility
  open,      ///< the bridges on one path are spared: the correlators
  leafless,  ///< bridges are spared unless they end in a leaf: the series in a field
};

using GraphVisitor = std::function<void(const Multigraph&)>;

Multigraph skeleton_of(Multigraph graph);

/// The skeleton with its bridges doubled, except those that separate the two `ends`, if any are given.
Multigraph least_multigraph(const Multigraph& skeleton, VertexSet ends = 0);

int cost(const Multigraph& skeleton, Closure closure);

/// Visits skeletons of the target cost that are this one with a leaf or an ear added. Every skeleton is reached so.
void for_each_extension(const Multigraph& skeleton, Closure closure, int target_cost, const GraphVisitor& visit);

/// Visits every way to raise the multiplicities of `least` to the given order. Isomorphic ones are all visited.
void for_each_multigraph(const Multigraph& least, int order, const GraphVisitor& visit);

/// Pairs of vertices that automorphisms of the skeleton map to one another.
struct EndsOrbit {
  int first;
  int second;
  int pairs;
  Multigraph least;  ///< least_multigraph for these ends
};

/// The orbits of those pairs of different vertices that are correlated at the given order.
std::vector<EndsOrbit> correlated_ends(const Multigraph& skeleton, int order);

}  // namespace lcse
