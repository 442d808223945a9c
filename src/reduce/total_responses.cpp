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
std::vector<std::vector<EdgeMultiset>> parts_by_size(EdgeMultiset whole, int largest) {
  std::vector<std::vector<EdgeMultiset>> parts(largest + 1);
  parts[0] = {0};
  for (int edge = 0; whole != 0; ++edge, whole >>= 4) {
    for (int size = largest; size > 0; --size) {
      for (int taken = 1; taken <= std::min<int>(size, whole & 15); ++taken) {
        for (const EdgeMultiset part : parts[size - taken]) parts[size].push_back(part + taken * one_of(edge));
      }
    }
  }
  return parts;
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
  HalvesPlan plan{edge_to_hold(graphs), std::vector<HalvesPlan::Size>(larger), larger == smaller, {}};
  std::vector<MultisetNumbers> numbers(larger + 1);
  for (std::uint32_t index = 0; index < graphs.size(); ++index) {
    EdgeMultiset whole = -one_of(plan.held);
    for (int edge = 0; edge < graphs[index].size; ++edge) whole += graphs[index].edges[edge].count * one_of(edge);
    const std::vector<std::vector<EdgeMultiset>> parts = parts_by_size(whole, smaller);
    for (const EdgeMultiset half : parts.back()) {
      // Equal halves give the same trace in either order.
      const EdgeMultiset other = whole - half;
      if (plan.equal_halves && other < half) continue;
      const std::uint32_t ways = plan.equal_halves && other != half ? 2 : 1;
      plan.products.push_back({numbers[larger](other), numbers[smaller](half), index, ways});
    }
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

/// The states with so many flipped spins. If that is half of them, a state and its opposite count as one.
SectorSwaps swaps_in_sector(const Multigraph& skeleton, int flipped) {
  const VertexSet all = below(skeleton.vertices);
  std::vector<VertexSet> states;
  std::vector<std::uint8_t> number(all + 1);
  for (VertexSet state = 0; state <= all; ++state) {
    if (count_of(state) != flipped || (2 * flipped == skeleton.vertices && state > (state ^ all))) continue;
    number[state] = number[state ^ all] = states.size();
    states.push_back(state);
  }
  SectorSwaps swaps(skeleton.size);
  for (int index = 0; index < skeleton.size; ++index) {
    const VertexSet ends = skeleton.edges[index].ends();
    for (const VertexSet state : states)
      swaps[index].push_back(number[count_of(state & ends) == 1 ? state ^ ends : state]);
  }
  return swaps;
}

/// 3 * 2^V total = of_moment * 2^V M + sum over k of of_sector[k] * t_k
struct SectorFactors {
  int of_moment;
  std::array<int, 5> of_sector;
};

SectorFactors sector_factors(int vertices) {
  SectorFactors factors{3 * (vertices % 2), {}};
  for (int k = 0; k < vertices / 2; ++k)
    factors.of_sector[k] = 6 * ((vertices - 2 * k) * (vertices - 2 * k) - vertices % 2);
  if (vertices != 8) return factors;
  // The middle sector has no weight if V is even, so M can spare the next one. The 35 states of the middle sector that
  // are even under reversing all spins have S = 0, 2, 4, so their trace is t = t_4 - t_3 + t_2 - t_1 + t_0. Then the 56
  // states of t_3 follow from 3 t_3 = 2^V M - t - t_2 - 3 t_1 - t_0.
  const int third = factors.of_sector[3] / 3;
  const std::array<int, 5> relation{1, 3, 1, 3, 1};
  for (int k = 0; k <= 4; ++k) factors.of_sector[k] -= third * relation[k];
  factors.of_moment = third;
  return factors;
}

}  // namespace

bool is_quicker_in_sectors(int vertices, int order, std::size_t multigraphs, std::size_t skeletons) {
  // Measured: a skeleton costs as much as closing 5, 20 and 80 multigraphs on 6, 7 and 8 vertices.
  return has_sectors(vertices, order) && (multigraphs << 12) >= (5 * skeletons << 2 * vertices);
}

std::vector<Integer> total_responses(std::span<const Multigraph> graphs, const Moments& moments, const Scale& scale) {
  const int vertices = graphs.front().vertices;
  const int order = graphs.front().order();
  ensure(scale.is_spin_half() && has_sectors(vertices, order), "the sectors of a graph can be traced");
  const HalvesPlan plan = plan_halves(graphs);
  const SectorFactors factors = sector_factors(vertices);
  std::vector<Integer> sums(graphs.size());
  for (int flipped = 1; flipped < std::ssize(factors.of_sector); ++flipped) {
    if (factors.of_sector[flipped] == 0) continue;
    std::vector<Int128> traces(graphs.size());
    add_sector_traces(plan, swaps_in_sector(graphs.front(), flipped), traces);
    for (std::size_t i = 0; i < graphs.size(); ++i) sums[i].add_product(traces[i], factors.of_sector[flipped]);
  }
  for (std::size_t i = 0; i < graphs.size(); ++i) {
    Int128 orderings = factorials[order - 1] * graphs[i].edges[plan.held].count;
    for (const Edge edge : graphs[i]) orderings /= factorials[edge.count];
    sums[i].add_product(orderings, factors.of_sector[0]);  // without a flipped spin, every operator is 1
    Integer total = sums[i] * scale.denominator(order);
    total.add_product(moments(graphs[i]), orderings * factors.of_moment << vertices);
    sums[i] = total.divided_exactly(orderings * 3 << vertices);
  }
  return sums;
}

}  // namespace lcse
