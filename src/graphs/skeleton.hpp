// Skeletons: the connected simple graphs that lie under the multigraphs of the expansion.
//
// A multigraph has weight only if it has no bridge, so each bridge of its skeleton is at least doubled. The cost of a
// skeleton is the lowest order at which it has weight: 3 for a triangle, and 5 for a triangle with a tail.
#pragma once

#include <functional>

#include "graphs/multigraph.hpp"

namespace lcse {

enum class Closure : std::uint8_t {
  closed,    ///< no bridge is spared: all series in zero field
  leafless,  ///< bridges are spared unless they end in a leaf: the series in a field
};

using GraphVisitor = std::function<void(const Multigraph&)>;

Multigraph skeleton_of(Multigraph graph);

/// The skeleton with its bridges doubled.
Multigraph least_multigraph(const Multigraph& skeleton);

int cost(const Multigraph& skeleton, Closure closure);

/// Visits skeletons of the target cost that are this one with a leaf or an ear added. Every skeleton is reached so.
void for_each_extension(const Multigraph& skeleton, Closure closure, int target_cost, const GraphVisitor& visit);

/// Visits every way to raise the multiplicities of `least` to the given order. Isomorphic ones are all visited.
void for_each_multigraph(const Multigraph& least, int order, const GraphVisitor& visit);

}  // namespace lcse
