#include "graphs/topology.hpp"

#include <algorithm>
#include <utility>

namespace lcse {

Blocks::Blocks(const Multigraph& graph) {
  VertexSet covered = 0;
  for (const Edge edge : graph) {
    const VertexSet present = edge.count != 0 ? 1 : 0;
    const VertexSet repeated = edge.count > 1 ? 1 : 0;
    neighbours_[edge.from] |= present << edge.to;
    neighbours_[edge.to] |= present << edge.from;
    repeated_[edge.from] |= repeated << edge.to;
    repeated_[edge.to] |= repeated << edge.from;
    covered |= present * edge.ends();
  }
  while (visited_ != covered) explore(std::countr_zero(covered & ~visited_), -1);
}

// Depth first. Returns the vertices that the subtree reaches by edges other than the one to its parent.
VertexSet Blocks::explore(int vertex, int parent) {
  const VertexSet before = visited_;
  visited_ |= bit(vertex);
  VertexSet reached = (neighbours_[vertex] & ~(parent < 0 ? 0 : bit(parent))) | repeated_[vertex];
  while (const VertexSet fresh = neighbours_[vertex] & ~visited_) reached |= explore(std::countr_zero(fresh), vertex);
  if ((reached & before) == 0) {
    const VertexSet branch = visited_ & ~before;
    blocks_[size_++] = {branch & ~assigned_, branch, vertex, parent};
    assigned_ |= branch;
    bridges_ += parent < 0 ? 0 : 1;
  }
  return reached;
}

Distances distances(const Multigraph& graph) {
  const PerVertex<VertexSet> neighbours = graph.neighbours();
  Distances result{};
  for (int source = 0; source < graph.vertices; ++source) {
    VertexSet seen = bit(source);
    VertexSet shell = seen;
    for (std::uint8_t distance = 0; shell != 0; ++distance) {
      VertexSet next = 0;
      for (const int vertex : Members(shell)) {
        result[source][vertex] = distance;
        next |= neighbours[vertex];
      }
      shell = next & ~seen;
      seen |= next;
    }
  }
  return result;
}

int contract(Multigraph& graph) {
  std::array<VertexSet, 3> above{};  // the vertices of a degree above 0, 1 and 2
  for (const Edge edge : graph) {
    const auto ends_if_above = [&](int count) { return edge.ends() * (edge.count > count ? 1 : 0); };
    above[2] |= (above[1] & ends_if_above(0)) | (above[0] & ends_if_above(1)) | ends_if_above(2);
    above[1] |= (above[0] & ends_if_above(0)) | ends_if_above(1);
    above[0] |= ends_if_above(0);
  }
  const VertexSet passing = above[1] & ~above[2];
  if ((passing & (passing - 1)) == 0) return 0;
  const auto take_edge = [&](Edge* edge) { return std::exchange(*edge, graph.edges[--graph.size]); };
  VertexSet removed = 0;
  while (true) {
    Edge* const link = std::ranges::find_if(graph, [&](Edge e) { return e.count == 1 && (e.ends() & ~passing) == 0; });
    if (link == graph.end()) break;
    const Edge gone = take_edge(link);
    const Edge onward = take_edge(std::ranges::find_if(graph, [&](Edge e) { return has(e.ends(), gone.to); }));
    graph.join(gone.from, onward.other(gone.to));
    removed |= bit(gone.to);
  }
  if (removed != 0) graph = graph.induced(below(graph.vertices) & ~removed);
  return count_of(removed);
}

ClosingOrder::ClosingOrder(const Multigraph& unordered) : graph(unordered) {
  PerVertex<int> left{};
  for (const Edge edge : graph) {
    ++left[edge.from];
    ++left[edge.to];
  }
  VertexSet open = below(graph.vertices);
  VertexSet touched = 0;
  for (int placed = 0; placed < graph.size;) {
    const auto cost = [&](int vertex) { return 2 * left[vertex] + (has(touched, vertex) ? 0 : 1); };
    int next = std::countr_zero(open);
    for (const int vertex : Members(open)) next = cost(vertex) < cost(next) ? vertex : next;
    open &= ~bit(next);
    for (int i = placed; left[next] > 0; ++i) {
      const Edge edge = graph.edges[i];
      if (!has(edge.ends(), next)) continue;
      std::swap(graph.edges[i], graph.edges[placed]);
      if (--left[edge.from] == 0) closes[placed] |= bit(edge.from);
      if (--left[edge.to] == 0) closes[placed] |= bit(edge.to);
      touched |= edge.ends();
      ++placed;
    }
  }
}

}  // namespace lcse
