// The kernel gives residues. Each trace is bounded before it is read, and the kernel runs again with another modulus
// until the residues fix it.
//
// The bound. The swaps on the edges at one vertex add up to at least -1. So if t vertices touch all E edges, the sum of
// all swaps lies in [-t, E], and a shift to the middle leaves |H| <= radius. By Hoelder's inequality
// |Tr(H^a s_i H^b s_j)| <= Tr |H|^(a+b), which is at most radius^(a+b-m) Tr H^m for an even m below a + b.
//
// At high orders a closer bound spares a second run. The traces of one kind are the moments of a signed measure on
// [-radius, radius], whose mass is at most the number of states; for the matrix, once they are averaged over a. There
// the Chebyshev polynomial of powers.hpp is some 2^n times smaller than x^n, so the lower moments predict the next.
#include "routes/one_coupling/cluster_traces.hpp"

#include <algorithm>
#include <utility>

#include "algebra/combinatorics.hpp"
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

/// Sums over the same pairs (i, j) at orders 0, 1, 2, ...
struct Sequence {
  const IndexPairs& pairs;
  bool is_matrix;  ///< then order n has n + 1 terms for each pair
  std::vector<Int128> values{};

  [[nodiscard]] int terms(int n) const { return is_matrix ? n + 1 : 1; }
};

/// The next value, if the Chebyshev polynomial C_n had no trace. It is x^n + the sum over j > 0 of
/// (-q)^j n / (n - j) C(n - j, j) x^(n - 2j). The rounding errors add up to less than n.
Int128 predicted(const Sequence& sequence, int q) {
  const int n = static_cast<int>(sequence.values.size());
  mpz_class sum;
  mpz_class power = -1;
  for (int j = 1; 2 * j <= n; ++j) {
    power *= -q;
    const int factor = n * binomials[n - j][j] / (n - j) * sequence.terms(n);
    sum += Integer(sequence.values[n - 2 * j]).to_mpz() * power * factor / sequence.terms(n - 2 * j);
  }
  const mpz_class high = sum >> 64;
  ensure(high.fits_slong_p(), "a trace has fewer than 128 bits");
  return Int128{high.get_si()} * (Int128{1} << 64) + mpz_class(sum - (high << 64)).get_ui();
}

/// The kernel's sums for one sector, by the Chinese remainder theorem.
class ExactSums {
 public:
  ExactSums(const Sector& sector, TraceOrders orders, int q)
      : sector_(sector), orders_(orders), q_(q), residues_{power_sums(sector, orders, 64)} {}

  /// Appends and returns the next value. Its terms are at most `bound` in magnitude, and at most `miss` from those
  /// predicted.
  Int128 operator()(Sequence& sequence, Int128 bound, Int128 miss) {
    const int n = static_cast<int>(sequence.values.size());
    const int terms = sequence.terms(n) * static_cast<int>(sequence.pairs.size());
    Int128 modulus = Int128{1} << 64;
    ensure(bound >> 114 == 0, "a bound times its terms, of which there are under 2^13, has fewer than 128 bits");
    bound *= terms;
    Int128 centre = 0;
    if (bound >= modulus / 2 && miss < bound / terms) {
      centre = predicted(sequence, q_);
      bound = miss * terms + n;
    }
    const auto residue = [&](const PowerSums& sums) {
      std::uint64_t sum = 0;
      for (const auto& [i, j] : sequence.pairs) sum += sums(n, i, j);
      return sum;
    };
    Int128 value = residue(residues_[0]) - static_cast<std::uint64_t>(centre);
    for (std::size_t pass = 1; bound >= modulus / 2; ++pass) {
      ensure(pass <= moduli.size(), "a trace has fewer than 120 bits");
      const auto [bits, inverse] = moduli[pass - 1];
      // Orders come one after another, so those below n are done.
      if (pass == residues_.size()) {
        residues_.push_back(power_sums(sector_, {orders_.diagonal, n <= orders_.matrix ? orders_.matrix : -1}, bits));
      }
      const std::int64_t next = (std::int64_t{1} << bits) - 1;
      const Int128 excess = residue(residues_[pass]) + next - (centre + value) % next;
      value += modulus * (excess % next * inverse % next);
      modulus *= next;
    }
    return sequence.values.emplace_back(centre + (value >= modulus / 2 ? value - modulus : value));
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
  int q_;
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
        moments_(orders.diagonal + 1) {
    if (orders.matrix >= 0) {
      vertex_orbits_ = orbits_of_indices(skeleton.vertices, automorphisms_, false);
      pair_orbits_ = orbits_of_indices(skeleton.vertices, automorphisms_, true);
    }
    rows_.assign(orders.diagonal + 1, std::vector<Integer>(vertex_orbits_.size()));
    matrix_.assign(orders.matrix + 1, std::vector<Integer>(pair_orbits_.size()));
  }

  /// Reversing all spins gives the sectors with more than half of them down, so these count twice.
  void add_sector(int spins_down) {
    const Sector sector(skeleton_, automorphisms_, spins_down, shift_);
    const int magnetisation = skeleton_.vertices - 2 * spins_down;
    const int copies = magnetisation == 0 ? 1 : 2;
    if (orders_.matrix < 0 && chebyshev_fits(orders_.diagonal, q_)) return add_moments(sector, copies);
    const IndexPairs no_spins{{skeleton_.vertices, skeleton_.vertices}};
    Sequence moments{no_spins, false};
    std::vector<Sequence> rows = sequences(vertex_orbits_, false);
    std::vector<Sequence> matrix = sequences(pair_orbits_, true);
    ExactSums sums(sector, orders_, q_);
    Int128 bound = sector.rows();
    Int128 even_miss = 2 * sector.rows();
    for (int n = 0; n <= orders_.diagonal; ++n, bound *= radius_, even_miss *= n % 2 == 0 ? q_ : 1) {
      const Int128 miss = n % 2 == 0 ? even_miss : even_miss * (radius_ + 1) / 2;
      const Int128 trace = sums(moments, bound, miss);
      if (n % 2 == 0) bound = trace;
      moments_[n].add_product(trace, copies);
      for (std::size_t k = 0; magnetisation != 0 && k < rows.size(); ++k) {
        rows_[n][k].add_product(sums(rows[k], bound, miss), copies * magnetisation);
      }
      for (std::size_t k = 0; n <= orders_.matrix && k < matrix.size(); ++k) {
        matrix_[n][k].add_product(sums(matrix[k], bound, miss), copies);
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
      if (orders_.matrix >= 0) traces.rows.emplace_back(vertices);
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
  [[nodiscard]] std::vector<Sequence> sequences(const std::vector<IndexPairs>& orbits, bool is_matrix) const {
    std::vector<Sequence> result;
    result.reserve(orbits.size());
    for (const IndexPairs& pairs : orbits) {
      result.push_back({pairs, is_matrix});
      result.back().values.reserve(orders_.diagonal + 1);
    }
    return result;
  }

  /// C_a C_b = C_(a+b) + q^a C_(b-a), and H^n is the sum over k <= n / 2 of C(n, k) q^k C_(n-2k), with C_0 halved.
  void add_moments(const Sector& sector, int copies) {
    const std::vector<Int128> products = chebyshev_sums(sector, orders_.diagonal, q_);
    std::vector<Int128> powers{1};
    std::vector<Int128> traces{products[0] / 4, products[1] / 2};
    for (int n = 2; n <= orders_.diagonal; ++n) {
      if (n % 2 == 0) powers.push_back(powers.back() * q_);
      traces.push_back(products[n] - powers.back() * (n % 2 == 0 ? 2 * traces[0] : traces[1]));
    }
    for (int n = 0; n <= orders_.diagonal; ++n) {
      for (int k = 0; 2 * k <= n; ++k) moments_[n].add_product(traces[n - 2 * k], powers[k] * binomials[n][k] * copies);
    }
  }

  const Multigraph& skeleton_;
  TraceOrders orders_;
  int shift_;
  int radius_ = skeleton_.size - shift_;
  int q_ = (radius_ * radius_ + 3) / 4;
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
