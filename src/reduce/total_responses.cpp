#include "reduce/total_responses.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "algebra/combinatorics.hpp"
#include "reduce/sector_traces.hpp"
#include "support/flat_map.hpp"
#include "support/invariant.hpp"

namespace lcse {
namespace {

bool has_sectors(int vertices, int order) { return vertices <= 8 && order <= most_edges_in_sectors; }

/// Four bits for the multiplicity of each edge of the skeleton. Without the held edge, none exceeds 15.
using EdgeMultiset = std::uint64_t;

constexpr EdgeMultiset one_of(int edge) { return EdgeMultiset{1} << (4 * edge); }

/// Numbers the multisets of one size as they turn up.
class MultisetNumbers {
 public:
  std::uint32_t operator()(EdgeMultiset multiset) {
    std::uint32_t& number = numbers_[multiset];
    if (number == 0) number = numbers_.size();
    return number - 1;
  }
  [[nodiscard]] auto begin() const { return numbers_.begin(); }
  [[nodiscard]] auto end() const { return numbers_.end(); }

 private:
  FlatMap<EdgeMultiset, std::uint32_t> numbers_;
};

/// The parts of a multiset, by their size.
using PartsBySize = std::array<std::vector<EdgeMultiset>, most_edges_in_sectors / 2>;

void list_parts(EdgeMultiset whole, int largest, PartsBySize& parts) {
  for (std::vector<EdgeMultiset>& of_size : parts) of_size.clear();
  parts[0].push_back(0);
  for (int edge = 0; whole != 0; ++edge, whole >>= 4) {
    for (int size = largest; size > 0; --size) {
      for (int taken = 1; taken <= std::min<int>(size, whole & 15); ++taken) {
        for (const EdgeMultiset part : parts[size - taken]) parts[size].push_back(part + taken * one_of(edge));
      }
    }
  }
}

/// Visits the parts of one size, each joined from a part of the first `middle` edges and one of the others.
template <class Visitor>
void for_each_part(EdgeMultiset whole, int size, int middle, Visitor visit) {
  thread_local std::array<PartsBySize, 2> lists;
  auto& [first, second] = lists;
  list_parts(whole & (one_of(middle) - 1), size, first);
  list_parts(whole & -one_of(middle), size, second);
  for (int taken = 0; taken <= size; ++taken) {
    for (const EdgeMultiset some : first[taken]) {
      for (const EdgeMultiset others : second[size - taken]) visit(some + others);
    }
  }
}

/// Holding a single edge halves the number of splits, so the edge that is least often repeated is held.
int edge_to_hold(std::span<const Multigraph> graphs) {
  std::vector<std::size_t> copies(graphs.front().size);
  for (const Multigraph& graph : graphs) {
    for (int edge = 0; edge < graph.size; ++edge) copies[edge] += graph.edges[edge].count;
  }
  return static_cast<int>(std::ranges::min_element(copies) - copies.begin());
}

/// One bit for each edge that occurs, in the lowest of its four.
constexpr EdgeMultiset edges_in(EdgeMultiset multiset) {
  return (multiset | multiset >> 1 | multiset >> 2 | multiset >> 3) & 0x1111111111111111;
}

/// For a multiset of at most 15 edges.
constexpr int size_of(EdgeMultiset multiset) { return static_cast<int>(multiset * 0x1111111111111111 >> 60); }

/// The smallest component whose size divides that of the multiset, or else all of it. `touching` has, for each edge,
/// all four bits of those that share a vertex with it.
EdgeMultiset component_to_remove_from(EdgeMultiset multiset, const std::vector<EdgeMultiset>& touching) {
  EdgeMultiset best = multiset;
  for (EdgeMultiset left = multiset; left != 0;) {
    EdgeMultiset component = 0;
    for (EdgeMultiset fresh = left & touching[std::countr_zero(left) / 4]; fresh != 0; fresh &= left) {
      component |= fresh;
      left &= ~fresh;
      for (const int position : Members(edges_in(fresh))) fresh |= touching[position / 4];
    }
    if (size_of(component) < size_of(best) && size_of(multiset) % size_of(component) == 0) best = component;
  }
  return best;
}

std::vector<EdgeMultiset> touching_edges(const Multigraph& skeleton) {
  std::vector<EdgeMultiset> touching(skeleton.size);
  for (int edge = 0; edge < skeleton.size; ++edge) {
    for (int other = 0; other < skeleton.size; ++other) {
      if ((skeleton.edges[edge].ends() & skeleton.edges[other].ends()) != 0) touching[edge] |= 15 * one_of(other);
    }
  }
  return touching;
}

/// A counting sort by the larger half.
std::vector<HalvesPlan::Product> grouped(const std::vector<HalvesPlan::Product>& products, std::size_t halves) {
  std::vector<std::uint32_t> next(halves + 1);
  for (const HalvesPlan::Product& product : products) ++next[product.larger + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<HalvesPlan::Product> sorted(products.size());
  for (const HalvesPlan::Product& product : products) sorted[next[product.larger]++] = product;
  return sorted;
}

HalvesPlan plan_halves(std::span<const Multigraph> graphs) {
  const int order = graphs.front().order();
  const int larger = order / 2;
  const int smaller = order - 1 - larger;
  HalvesPlan plan{graphs.size(), edge_to_hold(graphs), std::vector<HalvesPlan::Size>(larger), larger == smaller, {}};
  std::vector<MultisetNumbers> numbers(larger + 1);
  for (std::uint32_t index = 0; index < graphs.size(); ++index) {
    EdgeMultiset whole = -one_of(plan.held);
    for (int edge = 0; edge < graphs[index].size; ++edge) whole += graphs[index].edges[edge].count * one_of(edge);
    for_each_part(whole, smaller, graphs[index].size / 2, [&](EdgeMultiset half) {
      // Equal halves give the same trace in either order.
      const EdgeMultiset other = whole - half;
      if (plan.equal_halves && other < half) return;
      const std::uint32_t ways = plan.equal_halves && other != half ? 2 : 1;
      plan.products.push_back({numbers[larger](other), numbers[smaller](half), index, ways});
    });
  }
  const std::vector<EdgeMultiset> touching = touching_edges(graphs.front());
  for (int size = larger; size > 0; --size) {
    HalvesPlan::Size& multisets = plan.sizes[size - 1];
    for (const auto& [multiset, number] : numbers[size]) {
      const EdgeMultiset component = component_to_remove_from(multiset, touching);
      multisets.factors.push_back(size / size_of(component));
      for (const int position : Members(edges_in(component))) {
        const std::uint32_t edge = position / 4;
        multisets.removals.push_back({edge, numbers[size - 1](multiset - one_of(position / 4))});
      }
      multisets.first.push_back(multisets.removals.size());
    }
  }
  plan.products = grouped(plan.products, plan.sizes.back().first.size());
  return plan;
}

/// Columns of zeros for the states with so many flipped spins, which it lists. With four of eight, a state and its
/// opposite count as one, and that with the `first` spin flipped is listed.
SectorColumns empty_columns(const Multigraph& skeleton, int flipped, int first, std::vector<VertexSet>& states) {
  const VertexSet all = below(skeleton.vertices);
  std::array<std::uint8_t, 256> number{};
  for (VertexSet state = 0; state <= all; ++state) {
    if (count_of(state) != flipped || (flipped == 4 && !has(state, first))) continue;
    number[state] = number[flipped == 4 ? state ^ all : state] = states.size();
    states.push_back(state);
  }
  SectorColumns columns;
  columns.entries.resize(states.size());
  for (const Edge edge : skeleton) {
    std::vector<std::uint8_t>& swap = columns.swaps.emplace_back(states.size());
    std::ranges::transform(states, swap.begin(), [&](VertexSet state) {
      return number[count_of(state & edge.ends()) == 1 ? state ^ edge.ends() : state];
    });
  }
  return columns;
}

/// The members of a set, numbered without the ends of an edge.
VertexSet beside(const Edge& edge, VertexSet set) {
  VertexSet renumbered = 0;
  for (const int vertex : Members(set & ~edge.ends())) renumbered |= bit(count_of(below(vertex) & ~edge.ends()));
  return renumbered;
}

/// The singlet on the held edge, and one flip among the V - 2 other spins. The first columns have it at one spin each,
/// and together give d_(V-2) + d_(V-4). The last is their sum, and gives (V - 2) d_(V-2).
SectorColumns one_flip_columns(const Multigraph& skeleton, const Edge& held) {
  std::vector<VertexSet> states;
  SectorColumns columns = empty_columns(skeleton, 2, held.from, states);
  for (std::size_t i = 0; i < states.size(); ++i) {
    if (count_of(states[i] & held.ends()) != 1) continue;
    auto& row = columns.entries[i];
    row[std::countr_zero(beside(held, states[i]))] = row.back() = has(states[i], held.from) ? 1 : -1;
  }
  return columns;
}

/// The singlet on the held edge, and six more spins with no total spin. These have five such states, which lie evenly
/// among six vectors, one for each pentagon on the spins 0 to 4 with the side 0-1. Where spin 5 and two others are
/// flipped, the entry is 1 if those two are a side and else -1; the opposite states have the opposite entries.
/// Together the columns give 12 d_0.
SectorColumns pentagon_columns(const Multigraph& skeleton, const Edge& held) {
  std::vector<VertexSet> states;
  SectorColumns columns = empty_columns(skeleton, 4, held.from, states);
  std::array corners{0, 1, 2, 3, 4};
  for (int column = 0; column < 6; ++column, std::next_permutation(corners.begin() + 2, corners.end())) {
    std::array<VertexSet, 5> sides;
    for (int i = 0; i < 5; ++i) sides[i] = bit(corners[i]) | bit(corners[(i + 1) % 5]);
    for (std::size_t i = 0; i < states.size(); ++i) {
      if (has(states[i], held.to)) continue;
      const VertexSet flipped = beside(held, states[i]);
      const bool is_side = std::ranges::count(sides, (has(flipped, 5) ? flipped : ~flipped) & below(5)) != 0;
      columns.entries[i][column] = is_side == has(flipped, 5) ? 1 : -1;
    }
    columns.weights[column] = 1;
  }
  return columns;
}

/// The c of the header, which removes the total spin 0, 1/2 or 1.
int removed_casimir(int vertices) { return vertices == 8 ? 8 : 3 * (vertices % 2); }

/// For each graph, the sum over t in the header, times V - 2 and the number of orderings.
std::vector<Integer> sum_over_multiplets(const Multigraph& skeleton, const HalvesPlan& plan) {
  const int others = skeleton.vertices - 2;
  const auto factor_of = [&](int t) { return (t + 1) * (t * (t + 2) - removed_casimir(skeleton.vertices)); };
  std::vector<Integer> sums(plan.graphs);
  const auto add = [&](const SectorColumns& columns, int factor) {
    const std::vector<Int128> traces = sector_traces(plan, columns);
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i].add_product(traces[i], factor);
  };
  const int of_each = others * factor_of(others - 2);
  const int of_sum = factor_of(others) - factor_of(others - 2);
  if (const int common = std::gcd(of_each, of_sum); common != 0) {
    SectorColumns columns = one_flip_columns(skeleton, skeleton.edges[plan.held]);
    columns.weights.fill(of_each / common);
    columns.weights.back() = of_sum / common;
    add(columns, common);
  }
  if (others == 6) add(pentagon_columns(skeleton, skeleton.edges[plan.held]), others * factor_of(0) / 12);
  return sums;
}

}  // namespace

bool is_quicker_in_sectors(int vertices, int order, std::size_t multigraphs, std::size_t skeletons) {
  // Measured: a skeleton of 8 vertices costs as much as closing 12 multigraphs. A vertex less saves a factor of 4.
  return has_sectors(vertices, order) && (multigraphs << 16) >= (12 * skeletons << 2 * vertices);
}

std::vector<MomentAndTotal> total_responses(std::span<const Multigraph> graphs, const WithoutEdge& without_edge,
                                            const Moments& moments, const Scale& scale) {
  const int vertices = graphs.front().vertices;
  const int order = graphs.front().order();
  ensure(scale.is_spin_half() && has_sectors(vertices, order), "the sectors of a graph can be traced");
  const HalvesPlan plan = plan_halves(graphs);
  const std::vector<Integer> sums = sum_over_multiplets(graphs.front(), plan);
  const int casimir = removed_casimir(vertices);
  std::vector<MomentAndTotal> results;
  results.reserve(graphs.size());
  for (std::size_t i = 0; i < graphs.size(); ++i) {
    Int128 orderings = factorials[order - 1] * graphs[i].edges[plan.held].count;
    for (const Edge edge : graphs[i]) orderings /= factorials[edge.count];
    const Int128 divisor = orderings * std::max(vertices - 2, 1) << (vertices - 1);
    const Integer moment = moments(graphs[i]);
    const MomentAndTotal lower = without_edge(graphs[i], plan.held);
    Integer thrice = (sums[i] * scale.denominator(order)).divided_exactly(divisor) * -1;
    thrice.add_product(moment, casimir);
    thrice.add_product(lower.total, scale.ratio(order, order - 1) * 3);
    thrice.add_product(lower.moment, scale.ratio(order, order - 1) * -casimir);
    results.push_back({moment, thrice.divided_exactly(3)});
  }
  return results;
}

}  // namespace lcse
