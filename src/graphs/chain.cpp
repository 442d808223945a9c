#include "graphs/chain.hpp"

#include <algorithm>

namespace lcse {

int find_chain(const Blocks& blocks, PerVertex<Link>& chain) {
  const auto crossing = [&](VertexSet vertices, VertexSet used, int& inside, int& outside) {
    int found = 0;
    for (const Block& block : blocks) {
      if (block.is_root() || has(vertices, block.port) == has(vertices, block.parent)) continue;
      const int other = has(vertices, block.port) ? block.parent : block.port;
      if (has(used, other)) continue;
      ++found;
      outside = other;
      inside = block.port + block.parent - other;
    }
    return found;
  };
  // The first block with a bridge has none hanging from it, so it is an end.
  const Block* block = std::ranges::find_if(blocks, [](const Block& candidate) { return !candidate.is_root(); });
  VertexSet used = 0;
  int links = 0;
  for (int entry = -1;;) {
    Link& link = chain[links++] = {block->vertices, entry, -1};
    const int onward = crossing(block->vertices, used, link.exit, entry);
    if (onward != 1) return onward == 0 && links == blocks.bridges() + 1 ? links : 0;
    used |= block->vertices;
    block = std::ranges::find_if(blocks, [&](const Block& candidate) { return has(candidate.vertices, entry); });
  }
}

}  // namespace lcse
