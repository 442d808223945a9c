// Two sites are correlated only if every bridge lies between them, so that the blocks form a chain:  A - B - C.
#pragma once

#include "graphs/topology.hpp"

namespace lcse {

/// A block on a chain of bridges, with its ends of the bridges before and after it; -1 where the chain ends.
struct Link {
  VertexSet vertices;
  int entry;
  int exit;
};

/// Writes the blocks that have bridges in their order along a chain, and returns their number; 0 if they form no chain.
int find_chain(const Blocks& blocks, PerVertex<Link>& chain);

}  // namespace lcse
