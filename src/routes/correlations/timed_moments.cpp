#include "routes/correlations/timed_moments.hpp"

#include <algorithm>

#include "algebra/combinatorics.hpp"
#include "routes/correlations/timed_kernel.hpp"
#include "weights/axes.hpp"

namespace lcse {
namespace {

/// Sums N_a over the assignments of axes, for each graph. A sum is at most 24! * 3^25 < 2^119.
class TimedSums {
 public:
  explicit TimedSums(std::size_t graphs) : sums_(graphs) {}

  void add(std::size_t graph, const TimedSet& set, int size, std::int64_t weight) {
    sums_[graph].resize(size / 2 + 1);
    if (!suits_lanes(set, size)) {
      const std::vector<Int128> counts = count_orderings_by_size(set, size);
      for (std::size_t a = 0; a < counts.size(); ++a) sums_[graph][a] += counts[a] * weight;
      return;
    }
    waiting_[size].sets.push_back(set);
    waiting_[size].uses.push_back({graph, weight});
    if (waiting_[size].sets.size() == timed_lanes) flush(size);
  }

  std::vector<std::vector<Int128>> finish() {
    for (int size = timed_min_size; size <= timed_max_size; ++size) flush(size);
    return std::move(sums_);
  }

 private:
  struct Use {
    std::size_t graph;
    std::int64_t weight;
  };
  struct Waiting {
    std::vector<TimedSet> sets;
    std::vector<Use> uses;
  };

  /// A state of the portable kernel, which merges alike operators, costs about as much as 100 in one lane.
  [[nodiscard]] bool suits_lanes(const TimedSet& set, int size) const {
    if (!simd_ || size < timed_min_size || size > timed_max_size) return false;
    return size < 14 || 100 * merged_states(set.rows, size) > bit(size);
  }

  void flush(int size) {
    Waiting& waiting = waiting_[size];
    if (waiting.sets.empty()) return;
    const TimedCounts counts = count_orderings_by_size_simd(waiting.sets, size);
    for (std::size_t lane = 0; lane < waiting.uses.size(); ++lane) {
      const Use& use = waiting.uses[lane];
      for (int a = 0; 2 * a <= size; ++a) sums_[use.graph][a] += Int128{counts[lane][a]} * use.weight;
    }
    waiting.sets.clear();
    waiting.uses.clear();
  }

  bool simd_ = simd_enabled();
  std::vector<std::vector<Int128>> sums_;
  std::array<Waiting, timed_max_size + 1> waiting_;
};

/// The set without the two legs, whose numbers rise.
TimedSet without_legs(const Anticommutation& rows, int size, std::array<int, 2> legs) {
  const auto closed_up = [&](std::uint32_t set) {
    for (const int leg : {legs[1], legs[0]}) set = (set & below(leg)) | (set >> 1 & ~below(leg));
    return set;
  };
  TimedSet set{{}, closed_up(rows[legs[1]])};
  for (int op = 0, kept = 0; op < size; ++op) {
    if (op != legs[0] && op != legs[1]) set.rows[kept++] = closed_up(rows[op]);
  }
  return set;
}

/// The signs are those of pauli_moments.cpp, and one more for moving the legs to the front.
void add_timed_graph(const TimedGraph& timed, std::size_t index, TimedSums& sums) {
  const ClosingOrder ordered(timed.graph);
  PerVertex<std::uint32_t> at_vertex{};
  int size = 0;
  for (const Edge edge : ordered.graph) {
    at_vertex[edge.from] |= below(edge.count) << size;
    at_vertex[edge.to] |= below(edge.count) << size;
    size += edge.count;
  }
  Anticommutation touching{};
  int op = 0;
  for (const Edge edge : ordered.graph) {
    for (int copy = 0; copy < edge.count; ++copy) touching[op++] = at_vertex[edge.from] ^ at_vertex[edge.to];
  }
  const std::array legs{std::countr_zero(at_vertex[timed.clock]), 31 - std::countl_zero(at_vertex[timed.clock])};
  const bool negative = std::ranges::count_if(at_vertex, [](std::uint32_t set) { return count_of(set) % 2; }) % 4 != 0;

  for_each_assignment(ordered, [&](const AxisSets& axes, std::int64_t ways) {
    Anticommutation rows{};
    std::uint32_t passed = 0;
    std::uint32_t higher_axes = below(size);
    for (const std::uint32_t axis : axes) {
      higher_axes &= ~axis;
      for (const int member : Members(axis)) {
        rows[member] = touching[member] & ~axis;
        passed ^= touching[member] & higher_axes & below(member);
      }
    }
    for (const int leg : legs) passed ^= rows[leg] & below(leg);
    sums.add(index, without_legs(rows, size, legs), size - 2, negative != (count_of(passed) % 2 != 0) ? -ways : ways);
  });
}

/// Derivative r of Y at 0 is the sum over a of (-1)^(r - a) C(r, a) N_a / (n - r)!.
std::vector<Integer> fourier_coefficients(std::vector<Int128> by_size, int n) {
  by_size.resize(n / 2 + 1);
  std::vector<Integer> g(by_size.size());
  for (int a = 0; a <= n; ++a) {
    const Integer count = by_size[std::min(a, n - a)];
    g[0] += count;
    for (int l = a / 2 + 1; 2 * l <= n; ++l)
      g[l].add_product(count, Int128{binomials[2 * l - 1][a]} * (a % 2 ? -2 : 2));
  }
  for (int l = 1; 2 * l <= n; ++l) g[l] = g[l] * (factorials[n + 1] / factorials[n - 2 * l + 1]);
  return g;
}

}  // namespace

std::vector<std::vector<Integer>> timed_moments(std::span<const TimedGraph> graphs) {
  TimedSums sums(graphs.size());
  for (std::size_t index = 0; index < graphs.size(); ++index) add_timed_graph(graphs[index], index, sums);
  std::vector<std::vector<Integer>> moments;
  moments.reserve(graphs.size());
  for (std::vector<Int128>& by_size : sums.finish()) {
    moments.push_back(fourier_coefficients(std::move(by_size), graphs[moments.size()].graph.order() - 2));
  }
  return moments;
}

}  // namespace lcse
