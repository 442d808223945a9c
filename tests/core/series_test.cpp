// The finished series against published ones, the textbook method, and identities that they must obey.

#include "catch.hpp"
#include "core/memory_runner.hpp"
#include "core/models.hpp"
#include "core/textbook.hpp"
#include "embed/cut.hpp"
#include "formats/lattice/library.hpp"
#include "reference.hpp"

namespace lcse::test {
namespace {

template <class Value>
Value present(const std::optional<Value>& value) {
  if (!value) throw std::logic_error("a series is missing");
  return *value;
}

Orders all_to(int order) { return {order, order, order}; }

void require_same_series(const Results& a, const Results& b) {
  CHECK(a.free_energy == b.free_energy);
  CHECK(a.susceptibility == b.susceptibility);
  CHECK(a.structure_factor == b.structure_factor);
}

Polynomial structure_factor_at_origin(const Results& results) {
  Polynomial sum;
  const Series structure_factor = present(results.structure_factor);
  for (const Correlator& correlator : structure_factor.correlators) {
    for (const auto& [powers, value] : correlator.terms)
      add_term(sum, powers, value / results.model.lattice.sites.size());
  }
  return sum;
}

}  // namespace

TEST_CASE("the anisotropic triangular lattice gives the paper's table") {
  const Results results = expand_in_memory({builtin_lattice("anisotropic-triangular"), {}}, {{}, 12, {}});
  Polynomial table;
  for (const auto& row : reference_rows("paper_table.csv")) {
    table[{std::stoi(row[0]), std::stoi(row[1])}] = Rational(row[2]) / 4;
  }
  REQUIRE(table.size() == 90);
  CHECK(present(results.susceptibility).terms == table);
}

TEST_CASE("published series are matched to order 12", "[long]") {
  const std::string name = GENERATE("chain", "square", "triangular", "fcc", "diamond", "bcc", "simple-cubic");
  const Results results = expand_in_memory({builtin_lattice(name), {}}, {12, 12, {}});
  int compared = 0;
  for (const auto& row : reference_rows("published_series.csv")) {
    const int order = std::stoi(row[3]);
    if (row[0] != name || order > 12) continue;
    const bool is_free_energy = row[1] == "lnZ";
    Rational value = present(is_free_energy ? results.free_energy : results.susceptibility).terms[{order}];
    for (int factor = 1; factor <= order; ++factor) value *= -4 * factor;
    INFO(name << " " << row[1] << " " << order);
    CHECK(value * (is_free_energy ? 1 : 4) == Rational(row[4]));
    ++compared;
  }
  CHECK(compared >= 12);
}

TEST_CASE("all three series agree with the textbook method on random lattices") {
  const int seed = GENERATE(range(0, 15));
  Random random(seed);
  const int twice_spin = 1 + seed % 3;
  Lattice lattice = random_lattice(random, seed % 5, seed % 5 == 0 ? 5 : 2 + seed % 2, 2 + seed % 2, 5);
  if (seed % 4 == 3) lattice.bonds.back().ratio = Rational(-2, 3);
  const Model model{lattice, {twice_spin}};
  const int order = 7 - twice_spin;
  INFO("seed " << seed);
  require_same_series(expand_in_memory(model, all_to(order)), textbook_series(model, order));
}

TEST_CASE("symmetric lattices with inequivalent sites agree with the textbook method") {
  const std::string name = GENERATE("sawtooth", "ladder", "shastry-sutherland", "dimer");
  const Model model{builtin_lattice(name), {}};
  INFO(name);
  require_same_series(expand_in_memory(model, all_to(5)), textbook_series(model, 5));
}

TEST_CASE("many couplings, many neighbours, and no bonds at all") {
  Random random(1);
  SECTION("32 couplings on inequivalent sites") {
    const Model model{random_lattice(random, 2, 20, 32, 32), {}};
    require_same_series(expand_in_memory(model, all_to(4)), textbook_series(model, 4));
  }
  SECTION("more neighbours than a word has bits") {
    Model model{empty_lattice(1, 1, 2), {}};
    for (int reach = 1; reach <= 35; ++reach) model.lattice.bonds.push_back({0, 0, {reach}, reach % 2});
    const Results results = expand_in_memory(model, all_to(4));
    CHECK(structure_factor_at_origin(results) == present(results.susceptibility).terms);
    require_same_series(expand_in_memory(model, all_to(2)), textbook_series(model, 2));
  }
  SECTION("free spins") {
    const Results results = expand_in_memory({empty_lattice(2, 3, 0), {2}}, all_to(6));
    CHECK(present(results.free_energy) == Series{6, {}});
    CHECK(present(results.susceptibility) == Series{6, {{{}, Rational(2, 3)}}});
    CHECK(present(results.structure_factor).correlators.size() == 3);
  }
}

TEST_CASE("S(k = 0) is the susceptibility") {
  const int seed = GENERATE(range(0, 6));
  Random random(100 + seed);
  const Model model{random_lattice(random, 1 + seed % 3, 2 + seed % 3, 3, 7), {seed == 4 ? 5 : 1}};
  const Results results = expand_in_memory(model, {{}, 8, 8});
  CHECK(structure_factor_at_origin(results) == present(results.susceptibility).terms);
}

TEST_CASE("cutting skeletons changes nothing") {
  const int seed = GENERATE(range(0, 12));
  Random random(300 + seed);
  const std::vector<std::string> names{"fcc", "diamond", "j1j2-square", "breathing-kagome"};
  const Lattice lattice =
      seed < 4 ? builtin_lattice(names[seed]) : random_lattice(random, 1 + seed % 3, 1 + seed % 4, 1 + seed % 3, 7);
  const Model model{lattice, {seed % 5 == 4 ? seed % 4 : 1}};
  const Orders orders = seed % 3 == 0 ? Orders{9, 9, {}} : seed % 3 == 1 ? Orders{9, 7, {}} : Orders{{}, 8, {}};
  MemoryRunner one;
  MemoryRunner other;
  one.task_size = 7;
  const Results cut = expand_cutting(Cutting::always, model, orders, one);
  const Results whole = expand_cutting(Cutting::never, model, orders, other);
  INFO("seed " << seed);
  CHECK(one.items_computed[Stage::embed] > other.items_computed[Stage::embed]);
  CHECK(cut.free_energy == whole.free_energy);
  CHECK(cut.susceptibility == whole.susceptibility);
}

TEST_CASE("patterns wider than a word change nothing") {
  // Many inequivalent sites and 32 couplings, on a ring that is a chain once the couplings are set equal.
  constexpr int sites = 160;
  Model ring{empty_lattice(1, sites, 32), {}};
  Random random(5);
  for (int site = 0; site < sites; ++site) {
    ring.lattice.bonds.push_back({site, (site + 1) % sites, {(site + 1) / sites}, random.below(32)});
  }
  Polynomial merged;
  const Series series = present(expand_in_memory(ring, {{}, 11, {}}).susceptibility);
  for (const auto& [powers, value] : series.terms) add_term(merged, {order_of(powers, 32)}, value);
  CHECK(merged == present(expand_in_memory({builtin_lattice("chain"), {}}, {{}, 11, {}}).susceptibility).terms);
}

TEST_CASE("the description of a lattice does not matter") {
  const int seed = GENERATE(range(0, 4));
  Random random(200 + seed);
  const Lattice lattice = seed == 0 ? builtin_lattice("kagome") : random_lattice(random, 2, 3, 2, 7);
  Lattice changed = lattice;
  SECTION("a doubled cell") { changed = doubled_cell(lattice); }
  SECTION("reordered sites") {
    const std::vector<int> place = random.permutation(3);
    for (Bond& bond : changed.bonds) std::tie(bond.from, bond.to) = std::pair(place[bond.from], place[bond.to]);
    std::ranges::reverse(changed.bonds);
  }
  SECTION("other lattice vectors") {
    for (Bond& bond : changed.bonds) bond.cell = {2 * bond.cell[0] + 7 * bond.cell[1], bond.cell[0] + 4 * bond.cell[1]};
  }
  const Results expected = expand_in_memory({lattice, {}}, {8, 8, 6});
  const Results results = expand_in_memory({changed, {}}, {8, 8, 6});
  CHECK(results.free_energy == expected.free_energy);
  CHECK(results.susceptibility == expected.susceptibility);
  CHECK(structure_factor_at_origin(results) == structure_factor_at_origin(expected));
}

TEST_CASE("a symbolic spin gives the series of every spin") {
  Random random(7);
  const Lattice lattice = random_lattice(random, 2, 2, 2, 5);
  const Results symbolic = expand_in_memory({lattice, Spin::symbolic()}, {8, 8, 6});
  for (const int twice : {1, 2, 5, 1999}) {
    require_same_series(at_spin(symbolic, {twice}), expand_in_memory({lattice, {twice}}, {8, 8, 6}));
  }
}

TEST_CASE("the leading power of S(S+1) is Fisher's classical chain") {
  // M. E. Fisher, Am. J. Phys. 32, 343 (1964): with K = -beta J S(S+1), ln Z = ln(sinh K / K), and with its derivative
  // u, chi / beta = S(S+1) / 3 * (1 + u) / (1 - u).
  constexpr int order = 10;
  std::vector<Rational> u(order + 1);
  for (int n = 1; n <= order; ++n) {  // from u' = 1 - u^2 - 2 u / K
    Rational square = 0;
    for (int k = 1; k < n - 1; ++k) square += u[k] * u[n - 1 - k];
    u[n] = ((n == 1 ? 1 : 0) - square) / (n + 2);
  }
  const Results results = expand_in_memory({builtin_lattice("chain"), Spin::symbolic()}, {order, order, {}});
  std::vector<Rational> geometric{1};  // 1 / (1 - u)
  for (int n = 1; n <= order; ++n) {
    geometric.emplace_back(0);
    for (int k = 1; k <= n; ++k) geometric[n] += u[k] * geometric[n - k];
    const int sign = n % 2 == 0 ? 1 : -1;
    CHECK(present(results.free_energy).terms[{n, n}] == sign * u[n - 1] / n);
    CHECK(present(results.susceptibility).terms[{n, n + 1}] == sign * 2 * geometric[n] / 3);
  }
}

TEST_CASE("raising the order or adding a series reuses what is there") {
  Random random(3);
  const Model model{random_lattice(random, 2, 3, 2, 7), {GENERATE(1, 2, 0)}};
  MemoryRunner fresh;
  const Results expected = expand(model, {8, 8, 6}, fresh);

  MemoryRunner stepwise;
  stepwise.task_size = 3;
  for (const Orders& orders : {Orders{{}, 5, {}}, Orders{7, 6, {}}, Orders{{}, 7, 4}}) expand(model, orders, stepwise);
  stepwise.items_computed.clear();
  require_same_series(expand(model, {8, 8, 6}, stepwise), expected);
  CHECK(stepwise.items_computed[Stage::graphs] < fresh.items_computed[Stage::graphs]);

  stepwise.items_computed.clear();
  require_same_series(expand(model, {8, 8, 6}, stepwise), expected);
  CHECK(stepwise.items_computed.empty());
}

}  // namespace lcse::test
