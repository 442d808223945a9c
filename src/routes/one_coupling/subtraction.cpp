#include "routes/one_coupling/subtraction.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>
#include <vector>

#include "graphs/topology.hpp"

namespace lcse {
namespace {

using EdgeSet = std::uint32_t;

struct Component {
  VertexSet vertices;
  EdgeSet edges;
  int cost;
};

class Subtraction {
 public:
  Subtraction(const Multigraph& skeleton, Closure closure, int order)
      : skeleton_(skeleton), closure_(closure), order_(order) {
    for (int edge = 0; edge < skeleton.size; ++edge) {
      for (const int end : Members(skeleton.edges[edge].ends())) edges_at_[end] |= bit(edge);
    }
  }

  /// Chooses B so that F is known for every term, visits those terms, and returns B.
  [[nodiscard]] EdgeSet visit_clusters(const PartVisitor& visit) const {
    const EdgeSet all = below(skeleton_.size);
    EdgeSet held = 0;
    std::vector<std::pair<EdgeSet, VertexSet>> parts;  // what is left of the edges, and a component of that
    std::vector<EdgeSet> remainders{all};
    parts.emplace_back(all, below(skeleton_.vertices));
    for (const int edge : best_connected_first()) {
      if (2 * (count_of(held) + 2) > skeleton_.size) break;
      const std::size_t known = parts.size();
      bool is_cheap = true;
      for (auto left = remainders.rbegin(); is_cheap && left != remainders.rend(); ++left) {
        for_each_component(*left ^ bit(edge), [&](const Component& component) {
          is_cheap &= component.cost <= order_;
          parts.emplace_back(*left ^ bit(edge), component.vertices);
        });
      }
      if (!is_cheap) {
        parts.resize(known);
        continue;
      }
      held |= bit(edge);
      remainders.reserve(2 * remainders.size());
      for (std::size_t i = 0, size = remainders.size(); i < size; ++i) remainders.push_back(remainders[i] ^ bit(edge));
    }
    for (const auto& [left, vertices] : parts) visit(with(left), vertices, count_of(all ^ left) % 2 == 0 ? 1 : -1);
    return held;
  }

  /// Visits the connected proper subsets of `edges` that hold `held`, by the first edge that they lack.
  void visit_weights(EdgeSet edges, EdgeSet held, const PartVisitor& visit) const {
    for (const int edge : Members(edges & ~held)) {
      for_each_component(edges ^ bit(edge), [&](const Component& component) {
        if ((held & ~component.edges) != 0) return;
        if (component.cost <= order_) visit(with(component.edges), component.vertices, -1);
        visit_weights(component.edges, held, visit);
      });
      held |= bit(edge);
    }
  }

 private:
  [[nodiscard]] Multigraph with(EdgeSet edges) const {
    Multigraph graph = skeleton_;
    for (int edge = 0; edge < graph.size; ++edge) graph.edges[edge].count = edges >> edge & 1;
    return graph;
  }

  template <class Visitor>
  void for_each_component(EdgeSet edges, const Visitor& visit) const {
    int bridges = 0;
    for (const Block& block : Blocks(with(edges))) {
      if (!block.is_root()) {
        ++bridges;
        continue;
      }
      EdgeSet own = 0;
      int leaves = 0;
      for (const int vertex : Members(block.branch)) {
        own |= edges_at_[vertex] & edges;
        leaves += std::has_single_bit(edges_at_[vertex] & edges) ? 1 : 0;
      }
      const int doubled = closure_ == Closure::leafless ? std::min(leaves, bridges) : bridges;
      bridges = 0;
      visit(Component{block.branch, own, count_of(own) + doubled});
    }
  }

  /// The removal of an edge between vertices of high degree is the least likely to make bridges.
  [[nodiscard]] std::vector<int> best_connected_first() const {
    std::vector<int> edges(skeleton_.size);
    std::iota(edges.begin(), edges.end(), 0);
    std::ranges::sort(edges, std::greater(), [&](int edge) {
      return count_of(edges_at_[skeleton_.edges[edge].from]) * count_of(edges_at_[skeleton_.edges[edge].to]);
    });
    return edges;
  }

  const Multigraph& skeleton_;
  Closure closure_;
  int order_;
  PerVertex<EdgeSet> edges_at_{};
};

}  // namespace

void for_each_subtraction(const Multigraph& skeleton, Closure closure, int order, const PartVisitor& clusters,
                          const PartVisitor& weights) {
  const Subtraction subtraction(skeleton, closure, order);
  subtraction.visit_weights(below(skeleton.size), subtraction.visit_clusters(clusters), weights);
}

}  // namespace lcse
