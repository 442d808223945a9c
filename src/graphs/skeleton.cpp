#include "graphs/skeleton.hpp"

#include <algorithm>

#include "graphs/topology.hpp"

namespace lcse {
namespace {

void raise_multiplicities(Multigraph& graph, int first_edge, int extra, const GraphVisitor& visit) {
  if (extra == 0) return visit(graph);
  for (int i = first_edge; i < graph.size; ++i) {
    ++graph.edges[i].count;
    raise_multiplicities(graph, i, extra - 1, visit);
    --graph.edges[i].count;
  }
}

}  // namespace

Multigraph skeleton_of(Multigraph graph) {
  for (Edge& edge : graph) edge.count = 1;
  return graph;
}

Multigraph least_multigraph(const Multigraph& skeleton) {
  Multigraph least = skeleton;
  for (const Block& block : Blocks(skeleton)) {
    if (!block.is_root()) least.join(block.port, block.parent);
  }
  return least;
}

int cost(const Multigraph& skeleton, Closure closure) {
  if (closure == Closure::leafless) {
    // Doubling a lone edge serves both of its leaves.
    return skeleton.size + std::min(skeleton.size, static_cast<int>(std::ranges::count(skeleton.degrees(), 1)));
  }
  return skeleton.size + Blocks(skeleton).bridges();
}

// A skeleton has a block at the end of its tree of bridges. That is either a leaf, or has a last ear whose removal
// makes no new bridge. So ears need only be added inside a block, where they cost their length.
void for_each_extension(const Multigraph& skeleton, Closure closure, int target_cost, const GraphVisitor& visit) {
  const int length = target_cost - cost(skeleton, closure);
  for (int vertex = 0; length <= 2 && vertex < skeleton.vertices; ++vertex) {
    Multigraph child = skeleton;
    child.append(vertex, child.vertices++);
    if (cost(child, closure) == target_cost) visit(child);
  }
  const PerVertex<VertexSet> neighbours = skeleton.neighbours();
  const auto add_ears = [&](VertexSet block) {
    for (const int from : Members(block)) {
      for (const int to : Members(block & below(from + 1))) {
        // Where only leaves cost extra, a cycle on a leaf saves that.
        const bool on_leaf = closure == Closure::leafless && skeleton.size > 1 && count_of(neighbours[from]) == 1;
        const int edges = length + (on_leaf ? 1 : 0);
        if ((from == to && edges < 3) || (edges == 1 && has(neighbours[from], to))) continue;
        Multigraph child = skeleton;
        child.add_path(from, to, edges);
        visit(child);
      }
    }
  };
  if (skeleton.size == 0) add_ears(bit(0));
  for (const Block& block : Blocks(skeleton)) add_ears(block.vertices);
}

void for_each_multigraph(const Multigraph& least, int order, const GraphVisitor& visit) {
  Multigraph graph = least;
  if (order >= least.order()) raise_multiplicities(graph, 0, order - least.order(), visit);
}

}  // namespace lcse
