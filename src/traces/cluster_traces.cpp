// The kernel gives residues. Each trace is bounded before it is read, and the kernel runs again with another modulus
// until the residues fix it.
//
// The bound. The swaps on the edges at one vertex add up to at least -1. So if t vertices touch all E edges, the sum of
// all swaps lies in [-t, E], and a shift to the middle leaves |H| <= radius. By Hoelder's inequality
// |Tr(H^a s_i H^b s_j)| <= Tr |H|^(a+b), which is at most radius^(a+b-m) Tr H^m for an even m below a + b.
#include "traces/cluster_traces.hpp"

#include <algorithm>
#include <utility>

#include "reduce/response.hpp"
#include "support/invariant.hpp"

namespace lcse {
namespace {

/// Greedily, a number of vertices that together touch every edge.
int vertex_cover(const Multigraph& skeleton) {
  PerVertex<VertexSet> neighbours = skeleton.neighbours();
  for (int size = 0;; ++size) {
    const auto busiest = std::ranges::max_element(neighbours, {}, count_of);
    if (std::exchange(*busiest, 0) == 0) return size;
    for (VertexSet& others : neighbours) others &= ~bit(static_cast<int>(busiest - neighbours.begin()));
  }
}

using IndexPairs = std::vector<std::pair<int, int>>;

/// The orbits over which PowerSums must be added: of the pairs of vertices (i, j), or of the vertices j as (V, j).
std::vector<IndexPairs> orbits_of_indices(int vertices, std::span<const Permutation> automorphisms, bool pairs) {
  std::vector<IndexPairs> orbits;
  PerVertex<VertexSet> seen{};
  for (const int i : Members(pairs ? below(vertices) : bit(vertices))) {
    for (int j = 0; j < vertices; ++j) {
      if (has(seen[i], j)) continue;
      IndexPairs& orbit = orbits.emplace_back();
      const auto reach = [&](int a, int b) {
        if (!has(std::exchange(seen[a], seen[a] | bit(b)), b)) orbit.emplace_back(a, b);
      };
      reach(i, j);
      for (std::size_t next = 0; next < orbit.size(); ++next) {
        const auto [a, b] = orbit[next];
        if (pairs) reach(b, a);
        for (const Permutation& image : automorphisms) reach(pairs ? image[a] : a, image[b]);
      }
    }
  }
  return orbits;
}

/// The kernel's sums for one sector, by the Chinese remainder theorem.
class ExactSums {
 public:
  ExactSums(const Sector& sector, TraceOrders orders)
      : sector_(sector), orders_(orders), residues_{power_sums(sector, orders, 64)} {}

  /// The sum over these pairs (i, j) of terms whose true values are at most `bound` in magnitude.
  Int128 operator()(int n, const IndexPairs& pairs, Int128 bound) {
    const auto residue = [&](const PowerSums& sums) {
      std::uint64_t sum = 0;
      for (const auto& [i, j] : pairs) sum += sums(n, i, j);
      return sum;
    };
    Int128 value = residue(residues_[0]);
    Int128 modulus = Int128{1} << 64;
    ensure(!__builtin_mul_overflow(bound, static_cast<int>(pairs.size()), &bound), "a bound has fewer than 128 bits");
    for (std::size_t pass = 1; bound >= modulus / 2; ++pass) {
      ensure(pass <= moduli.size(), "a trace has fewer than 120 bits");
      const auto [bits, inverse] = moduli[pass - 1];
      // Orders come one after another, so those below n are done.
      if (pass == residues_.size()) {
        residues_.push_back(power_sums(sector_, {orders_.diagonal, n <= orders_.matrix ? orders_.matrix : -1}, bits));
      }
      const std::uint64_t next = (std::uint64_t{1} << bits) - 1;
      const std::uint64_t excess = residue(residues_[pass]) + next - static_cast<std::uint64_t>(value % next);
      value += modulus * (excess % next * inverse % next);
      modulus *= next;
    }
    return value >= modulus / 2 ? value - modulus : value;
  }

 private:
  /// 2^bits - 1, and the inverse modulo it of the product of those before. Modulo 2^28 - 1, 2^29 - 1 is 1.
  struct Modulus {
    int bits;
    std::uint64_t inverse;
  };
  static constexpr std::array moduli{Modulus{29, 1 << (3 * 29 - 64)}, Modulus{28, 1 << (3 * 28 - 64)}};

  const Sector& sector_;
  TraceOrders orders_;
  std::vector<PowerSums> residues_;
};

/// Adds up the sectors, for each orbit of indices.
class SectorSums {
 public:
  SectorSums(const Multigraph& skeleton, TraceOrders orders)
      : skeleton_(skeleton),
        orders_(orders),
        shift_((skeleton.size - vertex_cover(skeleton)) / 2),
        automorphisms_(some_automorphisms(skeleton)),
        vertex_orbits_(orbits_of_indices(skeleton.vertices, automorphisms_, false)),
        moments_(orders.diagonal + 1),
        rows_(orders.diagonal + 1, std::vector<Integer>(vertex_orbits_.size())) {
    if (orders.matrix >= 0) pair_orbits_ = orbits_of_indices(skeleton.vertices, automorphisms_, true);
    matrix_.assign(orders.matrix + 1, std::vector<Integer>(pair_orbits_.size()));
  }

  /// Reversing all spins gives the sectors with more than half of them down, so these count twice.
  void add_sector(int spins_down) {
    const Sector sector(skeleton_, automorphisms_, spins_down, shift_);
    const int magnetisation = skeleton_.vertices - 2 * spins_down;
    const int copies = magnetisation == 0 ? 1 : 2;
    const IndexPairs no_spins{{skeleton_.vertices, skeleton_.vertices}};
    ExactSums sums(sector, orders_);
    Int128 bound = sector.rows();
    for (int n = 0; n <= orders_.diagonal; ++n, bound *= skeleton_.size - shift_) {
      const Int128 trace = sums(n, no_spins, bound);
      if (n % 2 == 0) bound = trace;
      moments_[n].add_product(trace, copies);
      for (std::size_t k = 0; magnetisation != 0 && k < vertex_orbits_.size(); ++k) {
        rows_[n][k].add_product(sums(n, vertex_orbits_[k], bound), copies * magnetisation);
      }
      for (std::size_t k = 0; n <= orders_.matrix && k < pair_orbits_.size(); ++k) {
        matrix_[n][k].add_product(sums(n, pair_orbits_[k], bound * (n + 1)), copies);
      }
    }
  }

  /// Twice the H of the sectors is the sum of s_i.s_j and a constant.
  [[nodiscard]] ClusterTraces means() const {
    const int vertices = skeleton_.vertices;
    ClusterTraces traces{vertices, skeleton_.size - 2 * shift_};
    for (int n = 0; n <= orders_.diagonal; ++n) {
      const auto mean = [&](const Integer& sum, std::size_t terms) {
        return (sum * (Int128{1} << n)).divided_exactly(static_cast<Int128>(terms) << vertices);
      };
      traces.moments.push_back(mean(moments_[n], 1));
      traces.rows.emplace_back(vertices);
      for (std::size_t k = 0; k < vertex_orbits_.size(); ++k) {
        const Integer value = mean(rows_[n][k], vertex_orbits_[k].size());
        for (const auto& [i, j] : vertex_orbits_[k]) traces.rows[n][j] = value;
      }
      if (n > orders_.matrix) continue;
      traces.matrix.emplace_back(triangle_size(vertices));
      for (std::size_t k = 0; k < pair_orbits_.size(); ++k) {
        const Integer value = mean(matrix_[n][k], pair_orbits_[k].size());
        for (const auto& [i, j] : pair_orbits_[k]) traces.matrix[n][triangle_index(i, j)] = value;
      }
    }
    return traces;
  }

 private:
  const Multigraph& skeleton_;
  TraceOrders orders_;
  int shift_;
  std::vector<Permutation> automorphisms_;
  std::vector<IndexPairs> vertex_orbits_;
  std::vector<IndexPairs> pair_orbits_;
  std::vector<Integer> moments_;
  std::vector<std::vector<Integer>> rows_;  // by order and orbit
  std::vector<std::vector<Integer>> matrix_;
};

}  // namespace

ClusterTraces trace_cluster(const Multigraph& skeleton, TraceOrders orders) {
  SectorSums sums(skeleton, orders);
  for (int spins_down = 0; 2 * spins_down <= skeleton.vertices; ++spins_down) sums.add_sector(spins_down);
  return sums.means();
}

}  // namespace lcse
