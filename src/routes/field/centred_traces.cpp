// For a column c, let w(r, j) be the coefficient of t^j in (P + t D)^(r + j) e_c. Then
//
//     w(r, j) = P w(r - 1, j) + D w(r, j - 1),
//
// which vanishes on the rows that are more than r moves from c. A trace of order n is a sum of dot products of two such
// vectors, of half the order each.
//
// Widths. With E <= 20 edges, the entries in a row of P and of D add up to at most 2E. So a vector stays below 40^10 <
// 2^54, and the trace over a sector of fewer than 2^14 states below 2^14 40^20 < 2^121.
#include "routes/field/centred_traces.hpp"

#include <algorithm>
#include <array>

#include "algebra/combinatorics.hpp"
#include "routes/field/tanh_polynomial.hpp"
#include "routes/one_coupling/sector.hpp"
#include "support/invariant.hpp"

namespace lcse::field {
namespace {

constexpr int highest_traced_order = 20;

/// [n][j] is the coefficient of t^j in Tr (P + t D)^n.
using SectorTraces = std::array<std::array<Int128, highest_traced_order + 1>, highest_traced_order + 1>;

class CentredPowers {
 public:
  CentredPowers(const Multigraph& skeleton, const Sector& sector, int order)
      : sector_(sector),
        order_(order),
        half_((order + 1) / 2),
        shells_(sector, lanes, order / 2),
        potentials_(sector.rows(), -skeleton.size),
        vectors_(half_ + 1) {
    const PerVertex<std::uint8_t> degrees = skeleton.degrees();
    for (std::size_t row = 0; row < sector.rows(); ++row) {
      for (const int vertex : Members(sector.spins_down(row))) potentials_[row] += degrees[vertex];
    }
    for (int r = 0; r <= half_; ++r) vectors_[r].resize(sector.rows() * width(r));
  }

  /// If half the spins are down, only the even powers of t are right, since a column stands for its reverse too.
  SectorTraces run() {
    SectorTraces traces{};
    for (std::size_t first = 0; first < sector_.columns().size(); first += lanes) {
      const auto block = std::span(sector_.columns()).subspan(first, std::min(lanes, sector_.columns().size() - first));
      shells_.centre_on(first / lanes);
      start(block);
      for (int r = 1; r <= half_; ++r) spread(r);
      keep_rows(first);
      for (int n = 0; n <= order_; ++n) add_products(n, block, traces[n].data());
      for (int r = 0; r < half_; ++r) {
        for (const Sector::Row row : shells_.within(r)) std::fill_n(at(r, row), width(r), Lanes{});
      }
    }
    return traces;
  }

 private:
  /// So many columns are taken together.
  static constexpr std::size_t lanes = 4;
  using Lanes = std::array<std::int64_t, lanes>;
  struct KeptRow {
    Sector::Row row;
    std::uint8_t copies;
  };

  [[nodiscard]] int width(int r) const { return half_ - r + 1; }
  /// w(r, 0), w(r, 1), ... in one row.
  Lanes* at(int r, Sector::Row row) { return &vectors_[r][static_cast<std::size_t>(row) * width(r)]; }

  void start(std::span<const Sector::Column> block) {
    for (std::size_t lane = 0; lane < block.size(); ++lane) {
      Lanes* const entries = at(0, block[lane].row);
      for (int j = 0; j <= half_; ++j)
        entries[j][lane] = j == 0 ? 1 : entries[j - 1][lane] * potentials_[block[lane].row];
    }
  }

  void spread(int r) {
    const int size = width(r);
    const Lanes* const from = at(r - 1, 0);
    for (const Sector::Row row : shells_.within(std::min(r, order_ / 2))) {
      const std::span<const Sector::Row> moves = sector_.moves(row);
      const std::int64_t diagonal = sector_.diagonal(moves.size());
      const std::int64_t potential = potentials_[row];
      Lanes* const to = at(r, row);
      Lanes entry{};
      for (int j = 0; j < size; ++j) {
        Lanes moved{};
        for (const Sector::Row next : moves) {
          for (std::size_t lane = 0; lane < lanes; ++lane) moved[lane] += from[next * (size + 1) + j][lane];
        }
        const Lanes& own = from[row * (size + 1) + j];
        for (std::size_t lane = 0; lane < lanes; ++lane)
          entry[lane] = potential * entry[lane] + diagonal * own[lane] + moved[lane];
        to[j] = entry;
      }
    }
  }

  /// The products are symmetric in row and column, so rows of later blocks count twice, and earlier ones not at all.
  void keep_rows(std::size_t first_column) {
    kept_.clear();
    for (int distance = 0; distance <= order_ / 2; ++distance) {
      for (const Sector::Row row : shells_.at(distance)) {
        const std::size_t column = sector_.orbit_of(row);
        if (column >= first_column)
          kept_.push_back({row, static_cast<std::uint8_t>(column < first_column + lanes ? 1 : 2)});
      }
      kept_within_[distance] = kept_.size();
    }
  }

  void add_products(int n, std::span<const Sector::Column> block, Int128* trace) {
    const int a = n / 2;
    const int b = n - a;
    for (int r = 0; r <= a; ++r) {
      for (int s = a == b ? r : 0; s <= b; ++s) {
        const std::array<Int128, lanes> sums = dot(r, a - r, s, b - s);
        for (std::size_t lane = 0; lane < block.size(); ++lane) {
          trace[n - r - s] += sums[lane] * block[lane].copies * (a == b && s != r ? 2 : 1);
        }
      }
    }
  }

  /// w(r, i) . w(s, j)
  std::array<Int128, lanes> dot(int r, int i, int s, int j) {
    std::array<Int128, lanes> sums{};
    const Lanes* const left = at(r, 0) + i;
    const Lanes* const right = at(s, 0) + j;
    const std::size_t left_width = width(r);
    const std::size_t right_width = width(s);
    for (const auto [row, copies] : std::span(kept_).first(kept_within_[std::min(r, s)])) {
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        sums[lane] += Int128{left[row * left_width][lane] * copies} * right[row * right_width][lane];
      }
    }
    return sums;
  }

  const Sector& sector_;
  int order_;
  int half_;
  Shells shells_;
  std::vector<std::int64_t> potentials_;     // the diagonal of D
  std::vector<std::vector<Lanes>> vectors_;  // by r, then row, then j
  std::vector<KeptRow> kept_;
  std::array<std::size_t, highest_traced_order + 1> kept_within_{};
};

/// The coefficients of (1 + t)^up (1 - t)^down.
std::vector<std::int64_t> sector_probability(int up, int down) {
  std::vector<std::int64_t> terms(up + down + 1);
  for (int i = 0; i <= up; ++i) {
    for (int j = 0; j <= down; ++j) terms[i + j] += (j % 2 == 0 ? 1 : -1) * binomials[up][i] * binomials[down][j];
  }
  return terms;
}

/// Reversing all spins turns t into -t. So the sectors with more than half of them down double the even powers of the
/// others, and cancel their odd ones.
std::vector<TanhPolynomial> centred_moments(const Multigraph& skeleton, int order) {
  const int vertices = skeleton.vertices;
  const std::vector<Permutation> automorphisms = some_automorphisms(skeleton);
  std::vector<TanhPolynomial> moments(order + 1);
  for (int n = 0; n <= order; ++n) moments[n].coefficients.resize((n + vertices) / 2 + 1);
  for (int down = 0; 2 * down <= vertices; ++down) {
    const Sector sector(skeleton, automorphisms, down, 0);
    const SectorTraces traces = CentredPowers(skeleton, sector, order).run();
    const std::vector<std::int64_t> probability = sector_probability(vertices - down, down);
    for (int n = 0; n <= order; ++n) {
      const std::int64_t factor = std::int64_t{2 * down == vertices ? 1 : 2} << n;
      for (int j = 0; j <= n; ++j) {
        for (int k = j % 2; k <= vertices; k += 2) {
          moments[n].coefficients[(j + k) / 2].add_product(traces[n][j], factor * probability[k]);
        }
      }
    }
  }
  for (TanhPolynomial& moment : moments) {
    for (Integer& sum : moment.coefficients) sum = sum.divided_exactly(Int128{1} << vertices);
    while (!moment.is_zero() && moment.coefficients.back().is_zero()) moment.coefficients.pop_back();
  }
  return moments;
}

std::vector<Integer> centred_cumulant(const Multigraph& skeleton, int order) {
  ensure(skeleton.size <= order && order <= highest_traced_order, "the traces in a field fit in 128 bits");
  const std::vector<TanhPolynomial> moments = centred_moments(skeleton, order);
  std::vector<TanhPolynomial> cumulants = moments;
  for (int n = 2; n <= order; ++n) {
    for (int k = 1; k < n; ++k) cumulants[n].add(cumulants[k] * moments[n - k], -binomials[n - 1][k - 1]);
  }
  std::vector<Integer> terms(cumulants.back().coefficients.begin(), cumulants.back().coefficients.end());
  terms.resize(order + 1);
  return terms;
}

}  // namespace

bool can_be_traced(const LineTerms& terms, int order) {
  const auto is_plain = [](const SiteTerms& site) { return site == SiteTerms{1, {}, {}}; };
  const auto is_like_first = [&](const auto& bond) { return bond == terms.bonds.front(); };
  return order <= highest_traced_order && !terms.bonds.empty() && terms.bonds.front().front() != LineFactor{} &&
         std::ranges::all_of(terms.bonds, is_like_first) && std::ranges::all_of(terms.sites, is_plain);
}

void trace_in_field(ClusterWeights& weights, int order) {
  weights.compute(
      "field", [&](const Multigraph& skeleton) { return centred_cumulant(skeleton, order); },
      [](std::vector<Integer>& sums, std::string_view row, const Canonical& /*form*/, VertexSet /*vertices*/,
         int sign) {
        for (Integer& sum : sums) sum.add_product(Integer::take_from(row), sign);
      });
}

}  // namespace lcse::field
