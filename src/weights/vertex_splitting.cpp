#include "weights/vertex_splitting.hpp"

#include <algorithm>
#include <utility>

#include "algebra/combinatorics.hpp"
#include "graphs/topology.hpp"

namespace lcse {
namespace {

class Splitter {
 public:
  Splitter(const Multigraph& graph, int vertex, const SplitVisitor& visit, int most_blocks)
      : vertex_(vertex), most_blocks_(most_blocks), visit_(visit) {
    split_.vertices = graph.vertices;
    split_.marked = graph.marked & ~bit(vertex);
    for (const Edge edge : graph) {
      if (has(edge.ends(), vertex)) {
        loose_.append(vertex, edge.other(vertex), edge.count);
      } else {
        split_.append(edge.from, edge.to, edge.count);
      }
    }
    std::ranges::sort(loose_, {}, [](Edge edge) { return std::pair(edge.count, edge.to); });  // fewer choices so
    start_block(loose_.order(), 1);
  }

 private:
  void start_block(int left, Int128 ways) {
    if (left == 0) return finish(ways);
    if (left == 1) return;
    // The first loose edge goes into the new block, so that each partition arises once.
    const auto* first = std::ranges::find_if(loose_, [](Edge edge) { return edge.count > 0; });
    const int vertex = blocks_++ == 0 ? vertex_ : split_.vertices++;
    if (blocks_ < most_blocks_) {
      fill_block(vertex, static_cast<int>(first - loose_.begin()), 0, left, ways);
    } else {
      fill_last_block(vertex, ways);
    }
    if (--blocks_ > 0) --split_.vertices;
  }

  void fill_last_block(int vertex, Int128 ways) {
    const int size = split_.size;
    for (const Edge edge : loose_) {
      if (edge.count > 0) split_.append(vertex, edge.to, edge.count);
    }
    finish(ways);
    split_.size = size;
  }

  void fill_block(int vertex, int index, int members, int left, Int128 ways) {
    if (index == loose_.size) {
      if (members >= 2) start_block(left - members, ways);
      return;
    }
    Edge& edge = loose_.edges[index];
    const int available = edge.count;
    const int fixed = members == 0 ? 1 : 0;
    if (fixed == 0) fill_block(vertex, index + 1, members, left, ways);
    for (int taken = 1; taken <= available; ++taken) {
      edge.count = available - taken;
      split_.append(vertex, edge.to, taken);
      fill_block(vertex, index + 1, members + taken, left, ways * binomials[available - fixed][taken - fixed]);
      --split_.size;
    }
    edge.count = available;
  }

  void finish(Int128 ways) {
    const Blocks blocks(split_);
    if (blocks.bridges() == 0) visit_(split_, blocks, blocks_, ways);
  }

  int vertex_;
  int most_blocks_;
  const SplitVisitor& visit_;
  Multigraph split_;
  Multigraph loose_;  // the edges of the vertex that are in no block yet
  int blocks_ = 0;
};

}  // namespace

int mark_splittable(Multigraph& graph) {
  const PerVertex<std::uint8_t> degrees = graph.degrees();
  for (int vertex = 0; vertex < graph.vertices; ++vertex)
    graph.marked |= degrees[vertex] >= least_splittable_degree ? bit(vertex) : 0;
  return graph.vertices - count_of(graph.marked);
}

int next_to_split(const Multigraph& graph, VertexSet vertices) {
  const PerVertex<std::uint8_t> degrees = graph.degrees();
  int lowest = std::countr_zero(vertices);
  for (const int vertex : Members(vertices)) lowest = degrees[vertex] < degrees[lowest] ? vertex : lowest;
  return lowest;
}

void split_vertex(const Multigraph& graph, int vertex, const SplitVisitor& visit, int most_blocks) {
  const Splitter splitter(graph, vertex, visit, most_blocks);
}

Integer sum_splittings(const std::vector<Integer>& by_blocks, const Integer& casimir) {
  // Horner's rule, with the division left to the end.
  Integer sum;
  Integer denominator = 1;
  for (int blocks = static_cast<int>(by_blocks.size()) - 1; blocks >= 1; --blocks) {
    sum.add_product(by_blocks[blocks], denominator);
    Integer factor = casimir;
    factor += 1 - blocks * blocks;
    sum = sum * factor;
    denominator = denominator * (2 * blocks + 1);
  }
  return sum.divided_exactly(denominator);
}

}  // namespace lcse
