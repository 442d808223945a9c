// The series by pairs, against published coefficients, the textbook method and exact identities.

#include "algebra/combinatorics.hpp"
#include "catch.hpp"
#include "core/memory_runner.hpp"
#include "core/models.hpp"
#include "formats/options/option_values.hpp"
#include "reference.hpp"
#include "routes/correlations/timed_kernel.hpp"
#include "scattering/textbook_dynamics.hpp"

namespace lcse::test {
namespace {

Orders by_pairs(int order) { return {.structure_factor = order, .static_susceptibility = order, .dynamics = order}; }

const std::vector<Correlator>& correlators_of(const std::optional<Series>& series) {
  static const std::vector<Correlator> none;
  return series ? series->correlators : none;
}

void check_same_pairs(const Results& found, const Results& expected) {
  REQUIRE(!correlators_of(expected.dynamics).empty());
  CHECK((correlators_of(found.structure_factor) == correlators_of(expected.structure_factor)));
  CHECK((correlators_of(found.static_susceptibility) == correlators_of(expected.static_susceptibility)));
  CHECK((correlators_of(found.dynamics) == correlators_of(expected.dynamics)));
}

Rational coefficient_at(const std::optional<Series>& series, const Cell& cell, const Powers& powers) {
  const auto found = std::ranges::find(correlators_of(series), cell, &Correlator::cell);
  return found != correlators_of(series).end() && found->terms.contains(powers) ? found->terms.at(powers) : 0;
}

Model bravais(const std::vector<Cell>& steps) {
  Model model{empty_lattice(static_cast<int>(steps.front().size()), 1, 1), Spin{1}};
  for (const Cell& step : steps) model.lattice.bonds.push_back({0, 0, step, 0});
  return model;
}

/// The file has the coefficients of (-beta J)^n, and d_2l = 2 (-1)^(l-1) beta^(2l-1) times moment 2l - 1.
void check_published(const std::string& name, const Model& model, int order, int least_rows) {
  const Results results = expand_in_memory(model, by_pairs(order));
  int rows = 0;
  for (const auto& cells : reference_rows(name)) {
    Cell cell;
    for (const std::string& step : split_at(cells[0], ' ')) cell.push_back(std::stoi(step));
    const int n = std::stoi(cells[4]);
    if (n > order) continue;
    CAPTURE(cells);
    const int sign = n % 2 == 0 ? 1 : -1;
    CHECK(coefficient_at(results.structure_factor, cell, {n}) == sign * Rational(cells[5]));
    CHECK(coefficient_at(results.dynamics, cell, {n, 0}) == sign * Rational(cells[5]));
    CHECK(coefficient_at(results.static_susceptibility, cell, {n}) == sign * Rational(cells[6]));
    for (int l = 1; l <= 6; ++l) {
      CHECK(coefficient_at(results.dynamics, cell, {n, 2 * l - 1}) * (l % 2 != 0 ? 2 : -2) ==
            sign * Rational(cells[6 + l]));
    }
    ++rows;
  }
  CHECK(rows >= least_rows);
}

Polynomial summed_over_pairs(const std::optional<Series>& series, std::size_t sites) {
  Polynomial sum;
  for (const Correlator& correlator : correlators_of(series)) {
    for (const auto& [powers, value] : correlator.terms) add_term(sum, powers, value / sites);
  }
  return sum;
}

}  // namespace

TEST_CASE("the chain has the dynamics of Burkard, Schneider and Sbierski") {
  check_published("dynamic_chain.csv", bravais({{1}}), 12, 90);
}

TEST_CASE("the triangular lattice has all their coefficients") {
  check_published("dynamic_triangular.csv", bravais({{1, 0}, {0, 1}, {1, 1}}), 12, 251);
}

TEST_CASE("the textbook dynamics agree on random lattices") {
  const auto [seed, dimension, sites, bonds, twice, order] =
      GENERATE(table<int, int, int, int, int, int>({{1, 1, 2, 4, 1, 5},
                                                    {2, 2, 3, 5, 1, 5},
                                                    {3, 1, 3, 4, 2, 5},
                                                    {4, 2, 2, 3, 2, 5},
                                                    {5, 0, 4, 5, 2, 6},
                                                    {6, 0, 4, 5, 1, 8},
                                                    {7, 0, 3, 3, 5, 6}}));
  CAPTURE(seed);
  Random random(seed);
  Model model{random_lattice(random, dimension, sites, 2, bonds), Spin{twice}};
  model.lattice.bonds.back().ratio = Rational(-2, 3);
  const Results expected = textbook_dynamics(model, order);
  check_same_pairs(expand_in_memory(model, by_pairs(order)), expected);
  // Alone, each series takes its short cuts.
  CHECK((correlators_of(expand_in_memory(model, {.structure_factor = order}).structure_factor) ==
         correlators_of(expected.structure_factor)));
  CHECK((correlators_of(expand_in_memory(model, {.static_susceptibility = order}).static_susceptibility) ==
         correlators_of(expected.static_susceptibility)));
}

TEST_CASE("the textbook dynamics agree for unlike spins") {
  const auto [seed, dimension, sites, bonds, order] =
      GENERATE(table<int, int, int, int, int>({{11, 1, 2, 3, 5}, {12, 2, 3, 4, 4}, {13, 0, 4, 4, 7}}));
  CAPTURE(seed);
  Random random(seed);
  Model model{random_lattice(random, dimension, sites, 2, bonds), Spin{1}};
  for (int site = 1; site < std::min(sites, 3); ++site) model.lattice.sites[site].spin = Spin{site + 1};
  const Results expected = textbook_dynamics(model, order);
  check_same_pairs(expand_in_memory(model, by_pairs(order)), expected);
  CHECK((correlators_of(expand_in_memory(model, {.structure_factor = order}).structure_factor) ==
         correlators_of(expected.structure_factor)));
}

TEST_CASE("a symbolic spin gives the dynamics of each value") {
  Random random(21);
  const Lattice lattice = random_lattice(random, 1, 2, 2, 4);
  const Results symbolic = expand_in_memory({lattice, Spin::symbolic()}, by_pairs(7));
  for (const int twice : {1, 4}) {
    check_same_pairs(at_spin(symbolic, Spin{twice}), expand_in_memory({lattice, Spin{twice}}, by_pairs(7)));
  }
}

TEST_CASE("at k = 0 all three series are the susceptibility, and nothing moves") {
  Random random(22);
  const Model model{random_lattice(random, 3, 2, 3, 7), Spin{GENERATE(1, 3)}};
  const Results results =
      expand_in_memory(model, {.susceptibility = 8, .structure_factor = 8, .static_susceptibility = 8, .dynamics = 8});
  const Polynomial uniform = results.susceptibility.value_or(Series{}).terms;
  CHECK((summed_over_pairs(results.structure_factor, 2) == uniform));
  CHECK((summed_over_pairs(results.static_susceptibility, 2) == uniform));
  Polynomial moments;
  for (const auto& [powers, value] : uniform) moments[{powers[0], powers[1], powers[2], 0}] = value;
  CHECK((summed_over_pairs(results.dynamics, 2) == moments));
}

TEST_CASE("series of different orders are those of separate jobs") {
  const Model model = bravais({{1, 0}, {0, 1}, {1, 1}});
  const Results mixed = expand_in_memory(model, {.structure_factor = 8, .static_susceptibility = 7, .dynamics = 6});
  CHECK((mixed.structure_factor == expand_in_memory(model, by_pairs(8)).structure_factor));
  CHECK((mixed.static_susceptibility == expand_in_memory(model, by_pairs(7)).static_susceptibility));
  CHECK((mixed.dynamics == expand_in_memory(model, by_pairs(6)).dynamics));
}

TEST_CASE("the two kernels with legs agree") {
  Random random(23);
  for (int size = timed_min_size; size <= timed_max_size; ++size) {
    // The first set commutes throughout, and has the largest counts.
    std::vector<TimedSet> sets(size < 14 ? timed_lanes : 3);
    for (std::size_t lane = 1; lane < sets.size(); ++lane) {
      sets[lane].leg = random.below(1 << size);
      for (int pair = 0; pair < 2 * size; ++pair) {
        const int a = random.below(size);
        const int b = random.below(size);
        sets[lane].rows[a] ^= bit(b);
        sets[lane].rows[b] ^= bit(a);
      }
    }
    const TimedCounts counts = count_orderings_by_size_simd(sets, size);
    CHECK(counts[0][size / 2] == static_cast<std::int64_t>(factorials[size]));
    for (std::size_t lane = 0; lane < sets.size(); ++lane) {
      const std::vector<Int128> expected = count_orderings_by_size(sets[lane], size);
      CHECK(std::equal(expected.begin(), expected.end(), counts[lane].begin()));
    }
  }
}

}  // namespace lcse::test
