// Individualisation and refinement, as in nauty, cut down for graphs of a dozen vertices.
//
// Each vertex has a colour, a hash of everything known to tell it apart. Colours are mixed with those of the
// neighbours until no more vertices separate. If ties remain, each tied vertex is singled out in turn, and the least
// key wins. The key lists the edges themselves, so a collision of hashes can only cost time.
#include "graphs/canonical.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace lcse {
namespace {

// Vectors of 16 bytes, which every processor has, so that keys need no choice at run time.
using Eight = std::uint16_t __attribute__((vector_size(16)));
using SignedEight = std::int16_t __attribute__((vector_size(16)));

template <int Width>
struct alignas(Eight) Lanes : std::array<std::uint16_t, Width> {
  static constexpr int parts = Width / 8;

  [[nodiscard]] Eight part(int index) const {
    Eight vector;
    std::memcpy(&vector, this->data() + 8 * index, sizeof vector);
    return vector;
  }
  void set_part(int index, Eight vector) { std::memcpy(this->data() + 8 * index, &vector, sizeof vector); }

  /// For each value, how many of the first `size` are lower.
  [[nodiscard]] Lanes ranks(int size) const {
    std::array<SignedEight, parts> lower{};
    for (int other = 0; other < size; ++other) {
      const auto value = static_cast<std::int16_t>((*this)[other]);
      for (int i = 0; i < parts; ++i) lower[i] -= reinterpret_cast<SignedEight>(part(i)) > value;
    }
    Lanes result;
    for (int i = 0; i < parts; ++i) result.set_part(i, reinterpret_cast<Eight>(lower[i]));
    return result;
  }
};

Eight scramble(Eight colours) {
  colours = (colours ^ colours >> 7) * 0x9e37;
  return colours ^ colours >> 9;
}

constexpr auto count_factors = [] {
  std::array<std::uint16_t, 32> factors{};
  for (std::uint32_t count = 1; count < 32; ++count)
    factors[count] = (count * count * 0x9e3779b1 >> 22) << 6 | count << 1 | 1;
  return factors;
}();

/// The widths bound the numbers of vertices and of edges.
template <int Width, int EdgeWidth>
class Search {
  using Colours = Lanes<Width>;

 public:
  Search(const Multigraph& graph, const PerVertex<std::uint8_t>& mark_kinds, Canonical& best)
      : graph_(graph), mark_kinds_(mark_kinds), best_(best) {
    Colours colours{};
    for (const int vertex : Members(graph.marked)) colours[vertex] = 0xe995 + 0x3d4b * mark_kinds[vertex];
    std::fill_n(joins_.begin(), Width == 8 ? 8 : graph.vertices, Colours{});
    for (const Edge edge : graph) joins_[edge.from][edge.to] = joins_[edge.to][edge.from] = count_factors[edge.count];
    for (int i = 0; i < Colours::parts; ++i) {
      Eight sums = colours.part(i);
      for (int vertex = 0; vertex < graph.vertices; ++vertex) sums += joins_[vertex].part(i);
      colours.set_part(i, scramble(sums));
    }
    descend(mixed(colours), 0);
  }

 private:
  [[nodiscard]] Colours mixed(const Colours& colours) const {
    std::array<Eight, Colours::parts> sums;
    for (int i = 0; i < Colours::parts; ++i) sums[i] = colours.part(i);
    for (int vertex = 0; vertex < graph_.vertices; ++vertex) {
      for (int i = 0; i < Colours::parts; ++i) sums[i] += joins_[vertex].part(i) * colours[vertex];
    }
    Colours result;
    for (int i = 0; i < Colours::parts; ++i) result.set_part(i, scramble(sums[i]));
    return result;
  }

  void descend(Colours colours, int classes) {
    Colours ranks;
    VertexSet taken = 0;
    while (true) {
      colours = mixed(colours);
      ranks = colours.ranks(graph_.vertices);
      taken = 0;
      for (int vertex = 0; vertex < graph_.vertices; ++vertex) taken |= bit(ranks[vertex]);
      if (taken == below(graph_.vertices)) return offer(ranks);
      const int before = std::exchange(classes, count_of(taken));
      if (classes <= before) break;
    }
    const int rank = std::countr_one(taken) - 1;
    VertexSet tied = 0;
    for (int vertex = 0; vertex < graph_.vertices; ++vertex)
      tied |= static_cast<VertexSet>(ranks[vertex] == rank) << vertex;
    const int first = std::countr_zero(tied);
    for (const int vertex : Members(tied)) {
      if (vertex != first && are_twins(first, vertex)) continue;
      Colours singled = colours;
      singled[vertex] += 0x5bd1;
      descend(singled, classes + 1);
    }
  }

  /// Whether swapping just these two is an automorphism.
  [[nodiscard]] bool are_twins(int a, int b) const {
    int differences = 0;
    for (int vertex = 0; vertex < Width; ++vertex) differences += joins_[a][vertex] != joins_[b][vertex] ? 1 : 0;
    return differences == (joins_[a][b] != 0 ? 2 : 0) && has(graph_.marked, a) == has(graph_.marked, b) &&
           mark_kinds_[a] == mark_kinds_[b];
  }

  void offer(const Colours& labels) {
    Lanes<EdgeWidth> codes{};
    for (int i = 0; i < graph_.size; ++i) {
      const Edge edge = graph_.edges[i];
      codes[i] = GraphKey::code(labels[edge.from], labels[edge.to], edge.count);
    }
    const Lanes<EdgeWidth> places = codes.ranks(graph_.size);
    GraphKey key;
    GraphKey& written = found_ ? key : best_.key;
    written.size = graph_.size;
    for (int i = 0; i < graph_.size; ++i) written.codes[places[i]] = codes[i];
    VertexSet marked = 0;
    PerVertex<std::uint8_t> kinds;
    for (const int vertex : Members(graph_.marked)) {
      marked |= bit(labels[vertex]);
      kinds[labels[vertex]] = mark_kinds_[vertex];
    }
    for (const int vertex : Members(marked)) {
      written.codes[written.size++] = GraphKey::code(vertex, vertex, kinds[vertex]);
    }
    if (std::exchange(found_, true)) {
      if (key.bytes() >= best_.key.bytes()) return;
      best_.key = key;
    }
    std::copy(labels.begin(), labels.end(), best_.label.begin());
  }

  const Multigraph& graph_;
  const PerVertex<std::uint8_t>& mark_kinds_;
  Canonical& best_;
  std::array<Colours, Width> joins_;  // count_factors of the multiplicities
  bool found_ = false;
};

}  // namespace

Canonical canonical(const Multigraph& graph) {
  static constexpr PerVertex<std::uint8_t> one_kind{};
  return canonical(graph, one_kind);
}

Canonical canonical(const Multigraph& graph, const PerVertex<std::uint8_t>& mark_kinds) {
  Canonical best;
  if (graph.size > 16 || graph.vertices > 16) {
    const Search<32, 32> search(graph, mark_kinds, best);
  } else if (graph.vertices > 8) {
    const Search<16, 16> search(graph, mark_kinds, best);
  } else {
    const Search<8, 16> search(graph, mark_kinds, best);
  }
  return best;
}

}  // namespace lcse
