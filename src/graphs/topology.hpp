// Bridges, distances, and the simplifications that leave a graph's weight unchanged.
#pragma once

#include "graphs/multigraph.hpp"

namespace lcse {

/// A maximal connected part without a bridge, which is a single edge whose removal splits the graph.
/// The blocks of one component form a tree, whose links are the bridges.
struct Block {
  VertexSet vertices;
  VertexSet branch;  ///< with all the blocks that hang from it; the whole component for a root
  int port;          ///< its end of the bridge towards the root
  int parent;        ///< the other end of that bridge, or -1 for a root

  [[nodiscard]] bool is_root() const { return parent < 0; }
};

/// The blocks of a graph, each after those that hang from it. Vertices without an edge are left out.
class Blocks {
 public:
  explicit Blocks(const Multigraph& graph);

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int bridges() const { return bridges_; }
  [[nodiscard]] const Block* begin() const { return blocks_.data(); }
  [[nodiscard]] const Block* end() const { return blocks_.data() + size_; }

 private:
  VertexSet explore(int vertex, int parent);

  PerVertex<VertexSet> neighbours_{};
  PerVertex<VertexSet> repeated_{};
  VertexSet visited_ = 0;
  VertexSet assigned_ = 0;
  PerVertex<Block> blocks_;
  int size_ = 0;
  int bridges_ = 0;
};

using Distances = PerVertex<PerVertex<std::uint8_t>>;
/// The lengths of shortest paths in a connected graph.
Distances distances(const Multigraph& graph);

/// Contracts every single edge between two vertices of degree 2, and returns their number.
int contract(Multigraph& graph);

/// A graph with its edges so ordered that a search over them sees all the edges of one vertex after another early on.
struct ClosingOrder {
  explicit ClosingOrder(const Multigraph& unordered);

  Multigraph graph;
  std::array<VertexSet, max_edges + 1> closes{};  ///< the vertices whose last edge this is
};

}  // namespace lcse
