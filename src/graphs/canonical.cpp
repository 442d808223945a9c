// Individualisation and refinement, as in nauty, cut down for graphs of a dozen vertices.
//
// Each vertex has a colour, a hash of everything known to tell it apart. Colours are mixed with those of the
// neighbours until no more vertices separate. If ties remain, each tied vertex is singled out in turn, and the least
// key wins. The key lists the edges themselves, so a collision of hashes can only cost time.
#include "graphs/canonical.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace lcse {
namespace {

// Vectors of 16 bytes, which every processor has, so that keys need no choice at run time.
using Eight = std::uint16_t __attribute__((vector_size(16)));
using SignedEight = std::int16_t __attribute__((vector_size(16)));

/// One value for each vertex.
template <int Width>
struct Lanes {
  static constexpr int count = Width / 8;

  std::array<Eight, count> parts;

  [[nodiscard]] std::uint16_t operator[](int index) const { return parts[index / 8][index % 8]; }
  void set(int index, std::uint16_t value) { parts[index / 8][index % 8] = value; }
};

constexpr Eight lane_numbers{0, 1, 2, 3, 4, 5, 6, 7};

/// All bits in the lanes of this part that belong to vertices below `limit`.
Eight lanes_below(int part, int limit) {
  return reinterpret_cast<Eight>(reinterpret_cast<SignedEight>(lane_numbers) <
                                 static_cast<std::int16_t>(limit - 8 * part));
}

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

/// Numbers the pairs of vertices in the order that their edges have in a key.
template <int Width>
struct Pairs {
  static constexpr int count = Width * (Width - 1) / 2;

  constexpr Pairs() {
    for (int higher = 0, next = 0; higher < Width; ++higher) {
      for (int lower = 0; lower < higher; ++lower, ++next) {
        number[higher][lower] = number[lower][higher] = next;
        code[next] = GraphKey::code(higher, lower, 0);
      }
    }
  }

  std::array<std::array<std::uint16_t, Width>, Width> number{};
  std::array<std::uint16_t, count> code{};
};

/// For graphs of up to Width vertices.
template <int Width>
class Search {
  using Colours = Lanes<Width>;

 public:
  Search(const Multigraph& graph, const PerVertex<std::uint8_t>& mark_kinds, Canonical& best)
      : graph_(graph), mark_kinds_(mark_kinds), best_(best) {
    std::fill_n(joins_.begin(), rows(), Colours{});
    for (const Edge edge : graph) {
      joins_[edge.from].set(edge.to, count_factors[edge.count]);
      joins_[edge.to].set(edge.from, count_factors[edge.count]);
    }
    Colours colours{};
    for (const int vertex : Members(graph.marked)) colours.set(vertex, 0xe995 + 0x3d4b * mark_kinds[vertex]);
    for (int i = 0; i < Colours::count; ++i) {
      Eight sums = colours.parts[i];
      for (int vertex = 0; vertex < rows(); ++vertex) sums += joins_[vertex].parts[i];
      colours.parts[i] = scramble(sums);
    }
    descend(mixed(colours), 0);
  }

 private:
  /// Small graphs are filled up with unjoined vertices, so that their loops have one length.
  [[nodiscard]] int rows() const { return Width == 8 ? 8 : graph_.vertices; }

  [[nodiscard]] Colours mixed(const Colours& colours) const {
    Colours sums = colours;
    for (int vertex = 0; vertex < rows(); ++vertex) {
      for (int i = 0; i < Colours::count; ++i) sums.parts[i] += joins_[vertex].parts[i] * colours[vertex];
    }
    for (Eight& part : sums.parts) part = scramble(part);
    return sums;
  }

  /// For each vertex, how many have a lower colour, read with a sign.
  [[nodiscard]] Colours ranks_of(Colours colours) const {
    for (int i = 0; i < Colours::count; ++i) {
      const Eight present = lanes_below(i, graph_.vertices);
      colours.parts[i] = (colours.parts[i] & present) | (0x7fff & ~present);
    }
    Colours ranks{};
    for (int other = 0; other < rows(); ++other) {
      const auto colour = static_cast<std::int16_t>(colours[other]);
      for (int i = 0; i < Colours::count; ++i) {
        ranks.parts[i] -= reinterpret_cast<Eight>(reinterpret_cast<SignedEight>(colours.parts[i]) > colour);
      }
    }
    for (int i = 0; i < Colours::count; ++i) ranks.parts[i] &= lanes_below(i, graph_.vertices);
    return ranks;
  }

  void descend(Colours colours, int classes) {
    Colours ranks;
    VertexSet taken = 0;
    while (true) {
      colours = mixed(colours);
      ranks = ranks_of(colours);
      taken = 0;
      for (int vertex = 0; vertex < rows(); ++vertex) taken |= bit(ranks[vertex]);
      if (taken == below(graph_.vertices)) return offer(ranks);
      const int before = std::exchange(classes, count_of(taken));
      if (classes <= before) break;
    }
    const int rank = std::countr_one(taken) - 1;
    VertexSet tied = 0;
    for (int vertex = 0; vertex < rows(); ++vertex) tied |= static_cast<VertexSet>(ranks[vertex] == rank) << vertex;
    tied &= below(graph_.vertices);
    const int first = std::countr_zero(tied);
    for (const int vertex : Members(tied)) {
      if (vertex != first && are_twins(first, vertex)) continue;
      Colours singled = colours;
      singled.parts[vertex / 8] += 0x5bd1 & (lanes_below(0, vertex % 8 + 1) ^ lanes_below(0, vertex % 8));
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
    static constexpr Pairs<Width> pairs;
    std::array<std::uint64_t, Pairs<Width>::count / 64 + 1> joined{};
    std::array<std::uint8_t, Pairs<Width>::count> counts;
    const auto label = std::bit_cast<std::array<std::uint16_t, Width>>(labels);
    for (const Edge edge : graph_) {
      const unsigned pair = pairs.number[label[edge.from]][label[edge.to]];
      joined[joined.size() == 1 ? 0 : pair / 64] |= std::uint64_t{1} << pair % 64;
      counts[pair] = edge.count;
    }
    GraphKey key;
    GraphKey& written = found_ ? key : best_.key;
    std::uint16_t* code = written.codes.data();
    for (std::size_t word = 0; word < joined.size(); ++word) {
      for (const int place : Members(joined[word])) *code++ = pairs.code[64 * word + place] | counts[64 * word + place];
    }
    written.size = graph_.size;
    VertexSet marked = 0;
    PerVertex<std::uint8_t> kinds;
    for (const int vertex : Members(graph_.marked)) {
      marked |= bit(label[vertex]);
      kinds[label[vertex]] = mark_kinds_[vertex];
    }
    for (const int vertex : Members(marked)) {
      written.codes[written.size++] = GraphKey::code(vertex, vertex, kinds[vertex]);
    }
    if (std::exchange(found_, true)) {
      if (key.bytes() >= best_.key.bytes()) return;
      best_.key = key;
    }
    std::copy(label.begin(), label.end(), best_.label.begin());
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
  if (graph.vertices > 16) {
    const Search<32> search(graph, mark_kinds, best);
  } else if (graph.vertices > 8) {
    const Search<16> search(graph, mark_kinds, best);
  } else {
    const Search<8> search(graph, mark_kinds, best);
  }
  return best;
}

}  // namespace lcse
