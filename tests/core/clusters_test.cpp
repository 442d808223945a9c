// Finite clusters against their exact spectra.
//
// Two groups of spins A and B, with a bond J between every spin of one and every spin of the other, add the energy
// J S_A.S_B = J (S(S+1) - S_A(S_A+1) - S_B(S_B+1)) / 2. So a cluster that is joined group by group is diagonalised by
// adding angular momenta, and every multigraph with no more vertices fits it.
#include <map>
#include <utility>
#include <vector>

#include "catch.hpp"
#include "core/memory_runner.hpp"
#include "core/models.hpp"

namespace lcse::test {
namespace {

struct SpinGroup {
  std::vector<int> sites;
  std::map<std::pair<int, int>, int> multiplets;  // their number, by twice the spin and eight times the energy
};

/// Adds the bonds of a new coupling to the lattice, and its value to the list.
SpinGroup join_groups(const SpinGroup& a, const SpinGroup& b, int value, Lattice& lattice, std::vector<int>& values) {
  SpinGroup joined{a.sites, {}};
  joined.sites.insert(joined.sites.end(), b.sites.begin(), b.sites.end());
  for (const int from : a.sites) {
    for (const int to : b.sites) lattice.bonds.push_back({from, to, {}, static_cast<int>(values.size())});
  }
  values.push_back(value);
  const auto square = [](int twice) { return twice * (twice + 2); };
  for (const auto& [one, ones] : a.multiplets) {
    for (const auto& [other, others] : b.multiplets) {
      for (int twice = std::abs(one.first - other.first); twice <= one.first + other.first; twice += 2) {
        const int energy = value * (square(twice) - square(one.first) - square(other.first));
        joined.multiplets[{twice, one.second + other.second + energy}] += ones * others;
      }
    }
  }
  return joined;
}

using BetaSeries = std::vector<Rational>;

/// The trace of exp(-beta H), or of Sz^2 exp(-beta H).
BetaSeries thermal_trace(const SpinGroup& cluster, int order, bool with_moment) {
  BetaSeries sums(order + 1);
  for (const auto& [level, number] : cluster.multiplets) {
    const auto [twice, energy] = level;
    Rational term = number * (twice + 1);
    if (with_moment) term = term * twice * (twice + 2) / 12;
    for (int n = 0; n <= order; ++n) {
      sums[n] += term;
      term = term * -energy / (8 * (n + 1));
    }
  }
  return sums;
}

BetaSeries series_quotient(BetaSeries numerator, const BetaSeries& denominator) {
  for (std::size_t n = 0; n < numerator.size(); ++n) {
    for (std::size_t k = 0; k < n; ++k) numerator[n] -= numerator[k] * denominator[n - k];
    numerator[n] /= denominator[0];
  }
  return numerator;
}

/// ln Z - ln Z(0), from beta (ln Z)' = beta Z' / Z.
BetaSeries series_logarithm(const BetaSeries& partition) {
  BetaSeries slope = partition;
  for (std::size_t n = 0; n < slope.size(); ++n) slope[n] *= n;
  slope = series_quotient(slope, partition);
  for (std::size_t n = 1; n < slope.size(); ++n) slope[n] /= n;
  return slope;
}

BetaSeries of_whole_cluster(const std::optional<Series>& per_site, const std::vector<int>& values, int sites) {
  const Series series = per_site.value_or(Series{});
  BetaSeries sums(series.order + 1);
  for (const auto& [powers, coefficient] : series.terms) {
    Rational term = coefficient * sites;
    int order = 0;
    for (std::size_t coupling = 0; coupling < values.size(); ++coupling) {
      for (int power = 0; power < powers[coupling]; ++power, ++order) term *= values[coupling];
    }
    sums.at(order) += term;
  }
  return sums;
}

}  // namespace

TEST_CASE("finite clusters agree with exact diagonalisation to order 10") {
  constexpr int order = 10;
  const auto [sites, twice, symbolic] = GENERATE(table<int, int, bool>(
      {{2, 5, false}, {3, 5, false}, {4, 5, true}, {6, 5, false}, {5, 2, false}, {5, 3, false}, {6, 1, false}}));
  Random random(10 * sites + twice);
  Lattice lattice = empty_lattice(0, sites, sites - 1);
  std::vector<int> values;
  std::vector<SpinGroup> groups(sites);
  for (int site = 0; site < sites; ++site) groups[site] = {{site}, {{{twice, 0}, 1}}};
  while (groups.size() > 1) {
    const int value = (1 + random.below(9)) * (groups.size() % 3 == 0 ? -1 : 1);
    groups.push_back(join_groups(groups[0], groups[1], value, lattice, values));
    groups.erase(groups.begin(), groups.begin() + 2);
  }
  Results results = expand_in_memory({lattice, symbolic ? Spin::symbolic() : Spin{twice}}, {order, order, {}});
  if (symbolic) results = at_spin(results, {twice});

  INFO(sites << " spins " << twice << "/2");
  const BetaSeries partition = thermal_trace(groups[0], order, false);
  CHECK(of_whole_cluster(results.free_energy, values, sites) == series_logarithm(partition));
  CHECK(of_whole_cluster(results.susceptibility, values, sites) ==
        series_quotient(thermal_trace(groups[0], order, true), partition));
}

}  // namespace lcse::test
