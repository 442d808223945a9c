// Individualisation and refinement, as in nauty, cut down for graphs of a dozen vertices.
//
// Each vertex has a colour, a hash of everything known to tell it apart. Colours are mixed with those of the
// neighbours until no more vertices separate. If ties remain, each tied vertex is singled out in turn, and the least
// key wins. The key lists the edges themselves, so a collision of hashes can only cost time.
#include "graphs/canonical.hpp"

#include <algorithm>
#include <utility>

namespace lcse {
namespace {

constexpr std::uint32_t scramble(std::uint32_t value) {
  value *= 0x9e3779b1;
  return value ^ value >> 15;
}

constexpr auto count_factors = [] {
  std::array<std::uint32_t, 32> factors{};
  for (std::uint32_t count = 0; count < 32; ++count) factors[count] = scramble(scramble(count + 77)) | 1;
  return factors;
}();

/// Width bounds the numbers of vertices and edges; loops of fixed length turn into vector instructions.
template <int Width>
class Search {
 public:
  Search(const Multigraph& graph, Canonical& best) : graph_(graph), best_(best) {
    Colours colours{};
    for (const int vertex : Members(graph.marked)) colours[vertex] = 0x5bd1e995;
    for (const Edge edge : graph) {
      colours[edge.from] += count_factors[edge.count];
      colours[edge.to] += count_factors[edge.count];
    }
    for (std::uint32_t& colour : colours) colour = scramble(colour);
    mix(colours);
    descend(colours, 0);
  }

 private:
  using Colours = std::array<std::uint32_t, Width>;
  using Ranks = std::array<std::int32_t, Width>;

  void mix(Colours& colours) const {
    Colours sums = colours;
    for (const Edge edge : graph_) {
      sums[edge.from] += colours[edge.to] * count_factors[edge.count];
      sums[edge.to] += colours[edge.from] * count_factors[edge.count];
    }
    for (int vertex = 0; vertex < Width; ++vertex) colours[vertex] = scramble(sums[vertex]);
  }

  /// Gives each vertex the number of vertices with a lower colour, and returns the set of these ranks.
  VertexSet rank(const Colours& colours, Ranks& ranks) const {
    Ranks counts{};
    for (int other = 0; other < graph_.vertices; ++other) {
      const auto colour = static_cast<std::int32_t>(colours[other]);
      for (int vertex = 0; vertex < Width; ++vertex) {
        counts[vertex] += static_cast<std::int32_t>(colours[vertex]) > colour ? 1 : 0;
      }
    }
    ranks = counts;
    VertexSet taken = 0;
    for (int vertex = 0; vertex < graph_.vertices; ++vertex) taken |= bit(ranks[vertex]);
    return taken;
  }

  void descend(Colours colours, int classes) {
    Ranks ranks;
    VertexSet taken = 0;
    while (true) {
      mix(colours);
      taken = rank(colours, ranks);
      if (taken == below(graph_.vertices)) return offer(ranks);
      const int before = std::exchange(classes, count_of(taken));
      if (classes <= before) break;
    }
    const int tied = std::countr_one(taken) - 1;
    int first = -1;
    for (int vertex = 0; vertex < graph_.vertices; ++vertex) {
      if (ranks[vertex] != tied || (first >= 0 && are_twins(first, vertex))) continue;
      if (first < 0) first = vertex;
      Colours singled = colours;
      singled[vertex] = scramble(singled[vertex] + 1);
      descend(singled, classes + 1);
    }
  }

  /// Whether swapping just these two is an automorphism.
  [[nodiscard]] bool are_twins(int a, int b) const {
    std::array<std::int8_t, Width> difference{};
    for (const Edge edge : graph_) {
      const auto sign = [&](int end) { return static_cast<int>(end == a) - static_cast<int>(end == b); };
      difference[edge.to] += sign(edge.from) * edge.count;
      difference[edge.from] += sign(edge.to) * edge.count;
    }
    difference[a] = difference[b] = 0;
    return difference == std::array<std::int8_t, Width>{} && has(graph_.marked, a) == has(graph_.marked, b);
  }

  void offer(const Ranks& labels) {
    std::array<std::int16_t, Width> codes{};
    for (int i = 0; i < graph_.size; ++i) {
      const Edge edge = graph_.edges[i];
      codes[i] = static_cast<std::int16_t>(GraphKey::code(labels[edge.from], labels[edge.to], edge.count));
    }
    std::array<std::int16_t, Width> places{};
    for (int other = 0; other < graph_.size; ++other) {
      for (int i = 0; i < Width; ++i) places[i] += codes[i] > codes[other] ? 1 : 0;
    }
    GraphKey key;
    key.size = graph_.size;
    for (int i = 0; i < graph_.size; ++i) key.codes[places[i]] = codes[i];
    VertexSet marked = 0;
    for (const int vertex : Members(graph_.marked)) marked |= bit(labels[vertex]);
    for (const int vertex : Members(marked)) key.codes[key.size++] = GraphKey::code(vertex, vertex, 0);
    if (found_ && key.bytes() >= best_.key.bytes()) return;
    found_ = true;
    best_.key = key;
    std::copy(labels.begin(), labels.end(), best_.label.begin());
  }

  const Multigraph& graph_;
  Canonical& best_;
  bool found_ = false;
};

}  // namespace

Canonical canonical(const Multigraph& graph) {
  Canonical best;
  if (std::max(graph.vertices, graph.size) <= 16) {
    const Search<16> search(graph, best);
  } else {
    const Search<32> search(graph, best);
  }
  return best;
}

}  // namespace lcse
