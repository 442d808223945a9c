// The exact series of models with unlike sites, single-ion terms and matrices on their bonds.

#include "anisotropy/random_models.hpp"
#include "catch.hpp"
#include "core/matrix_textbook.hpp"
#include "core/memory_runner.hpp"
#include "core/models.hpp"
#include "lattice/files.hpp"
#include "model/availability.hpp"
#include "model/terms.hpp"
#include "reference.hpp"
#include "taylor.hpp"

namespace lcse::test {
namespace {

Model example(const std::string& name) {
  return model_from(read_text(LCSE_SOURCE_DIR "/jobs/" + name + ".yaml", 1 << 20));
}

struct Both {
  Series free_energy;
  Series susceptibility;

  bool operator==(const Both&) const = default;
};

Both both_series(const Model& model, int order) {
  const Results results = expand_in_memory(model, {order, order});
  return {results.free_energy.value_or(Series{}), results.susceptibility.value_or(Series{})};
}

Polynomial component(const Series& series, int row, int column) {
  const auto found = series.components.find(entry_name(std::min(row, column), std::max(row, column)));
  return found == series.components.end() ? Polynomial{} : found->second;
}

void check_against_textbook(const Model& model, int order, Random& random) {
  NameValues values{Residues(model.lattice.couplings.size()), Residues(model.lattice.g_names.size())};
  for (Residue& value : values.couplings) value = random.below(1 << 30);
  for (Residue& value : values.g_names) value = random.below(1 << 30);
  const TextbookTensor expected = matrix_textbook(model, order, values);
  const auto [free_energy, chi] = both_series(model, order);
  CHECK(residues_of(free_energy.terms, free_energy, values) == expected.free_energy);
  for (int entry = 0; entry < 9; ++entry) {
    CAPTURE(entry_name(entry / 3, entry % 3));
    CHECK(residues_of(component(chi, entry / 3, entry % 3), chi, values) ==
          expected.susceptibility[entry / 3][entry % 3]);
  }
}

using Rotation = std::array<std::array<Surd, 3>, 3>;

/// R M R^T for every matrix.
Model rotated(Model model, const Rotation& rotation) {
  const auto turn = [&](std::optional<Matrix>& matrix) {
    if (!matrix) return;
    Matrix result;
    for (int to = 0; to < 9; ++to) {
      for (int from = 0; from < 9; ++from) {
        add_form(result[to / 3][to % 3], rotation[to / 3][from / 3] * rotation[to % 3][from % 3],
                 (*matrix)[from / 3][from % 3]);
      }
    }
    matrix = result;
  };
  for (Bond& bond : model.lattice.bonds) turn(bond.matrix);
  for (Site& site : model.lattice.sites) {
    turn(site.single_ion);
    turn(site.g);
  }
  return model;
}

/// The terms with a power of sqrt(3), whether or not the series needs one.
Polynomial with_root3(const Series& series) {
  if (!series.variables.empty() && series.variables.back().name == "sqrt(3)") return series.terms;
  Polynomial terms;
  for (const auto& [powers, coefficient] : series.terms) {
    Powers longer = powers;
    longer.push_back(0);
    terms[longer] = coefficient;
  }
  return terms;
}

/// The sum of a v^n from the published table, as a series in K, where v = tanh K.
Taylor published_ising(const std::string& lattice, const std::string& name, int order) {
  const Taylor v = tanh_series(order);
  Taylor sum(order + 1);
  for (const auto& row : reference_rows("ising_series.csv")) {
    if (row[0] != lattice || row[1] != name) continue;
    Taylor term(order + 1);
    term[0] = Rational(row[4]);
    for (int n = std::stoi(row[3]); n > 0; --n) term = times(term, v);
    for (int n = 0; n <= order; ++n) sum[n] += term[n];
  }
  return sum;
}

/// For H = J Sz Sz, beta J = -4 K.
Taylor in_ising_units(const Polynomial& terms, int order, const Rational& factor) {
  Taylor series(order + 1);
  for (const auto& [powers, coefficient] : terms) {
    series[powers[0]] = coefficient * factor * (powers[0] % 2 == 0 ? 1 : -1) * (1L << (2 * powers[0]));
  }
  return series;
}

/// d ln Z / dK, whose last term is unknown and left out.
Taylor derivative(const Taylor& series) {
  Taylor result(series.size() - 1);
  for (std::size_t n = 1; n < series.size(); ++n) result[n - 1] = series[n] * n;
  return result;
}

/// Checks the susceptibility, and returns ln Z as a series in K.
Taylor check_ising(const std::string& lattice, const std::string& name_in_table, int order) {
  const auto [free_energy, chi] = both_series(model_from("lattice: " + lattice + "\ncouplings: {J1: {zz: J}}"), order);
  CHECK(in_ising_units(component(chi, 2, 2), order, 4) == published_ising(name_in_table, "chi_v", order));
  return in_ising_units(free_energy.terms, order, 1);
}

void check_all_ising(int order) {
  check_ising("triangular", "triangular", order);
  CHECK(derivative(check_ising("square", "square", order)) == published_ising("square", "energy_v", order - 1));
  // Z = 2 cosh(K)^3 z, so z' = z ((ln Z)' - 3 v), and v is the energy of the chain.
  Taylor slope = derivative(check_ising("simple-cubic", "sc", order));
  const Taylor v = derivative(in_ising_units(
      both_series(model_from("lattice: chain\ncouplings: {J1: {zz: J}}"), order).free_energy.terms, order, 1));
  for (int n = 0; n < order; ++n) slope[n] -= 3 * v[n];
  const Taylor z = published_ising("sc", "z_v", order);
  CHECK(times(slope, z) == derivative(z));
}

}  // namespace

TEST_CASE("the textbook agrees on random lattices with random matrices, spins and g") {
  const unsigned seed = GENERATE(range(0U, 8U));
  CAPTURE(seed);
  Random random(seed);
  const std::vector<std::vector<int>> spins{{1}, {1, 1, 1}, {1, 2}, {3, 1, 1}};
  const std::vector<int>& chosen = spins[seed % 4];
  check_against_textbook(random_model(random, 1 + seed / 4, chosen, 1 + std::ssize(chosen)), seed % 4 == 1 ? 5 : 4,
                         random);
}

TEST_CASE("the textbook agrees on random clusters, to higher orders and spins") {
  const auto [spins, bonds, order] = GENERATE(table<std::vector<int>, int, int>({{{5}, 0, 8},
                                                                                 {{5, 2}, 1, 5},
                                                                                 {{2, 3, 4}, 3, 4},
                                                                                 {{1, 1, 1}, 3, 6},
                                                                                 {{1, 1, 1, 1}, 6, 6},
                                                                                 {{1, 1, 2, 1, 1}, 6, 5}}));
  CAPTURE(spins);
  Random random(bonds + order);
  Model model = random_model(random, 0, spins, bonds);
  model.lattice.sites[0].single_ion = symmetrised(random_matrix(random, 0, 1));
  check_against_textbook(model, order, random);
}

TEST_CASE("the textbook agrees on the example jobs") {
  const auto [name, order] = GENERATE(table<std::string, int>({{"xxz_triangular", 4},
                                                               {"spin1_chain_d", 4},
                                                               {"ferrimagnetic_chain", 3},
                                                               {"kitaev_heisenberg_gamma", 5},
                                                               {"cs2cubr4_dm", 4},
                                                               {"pyrochlore_anisotropic", 3}}));
  CAPTURE(name);
  Random random(1);
  check_against_textbook(example(name), order, random);
}

TEST_CASE("the textbook agrees on a ferrimagnetic ring at order 8") {
  Random random(2);
  check_against_textbook(model_from("lattice:\n"
                                    "  sites: {A: {position: [0], spin: 5/2, g: a}, B: [1], C: [2]}\n"
                                    "  bonds: [{coupling: J, from: A, to: B}, {coupling: J, from: A, to: C},\n"
                                    "          {coupling: K, from: B, to: C}]"),
                         8, random);
}

TEST_CASE("symmetry keeps apart the sites and bonds that differ in just one thing") {
  const std::string edit =
      GENERATE("sites: {B: {spin: 3/2}}", "sites: {A: {g: a}, B: {g: b}}",
               "sites: {A: {single_ion: D}, B: {single_ion: -D}}", "couplings: {J: {isotropic: J, dm: [D, 0, 0]}}");
  CAPTURE(edit);
  // A uniform chain, but for the edit. Both bonds start at A, so a DM vector alternates.
  const std::string chain =
      "lattice: {vectors: [[1]], sites: {A: [0], B: [0.5]},\n"
      "          bonds: [{coupling: J, from: A, to: B}, {coupling: J, from: A, to: B, cell: [-1]}]}\nspin: 1\n";
  Random random(6);
  check_against_textbook(model_from(chain + edit), 3, random);
}

TEST_CASE("the textbook agrees on many more random lattices", "[.long]") {
  const unsigned seed = GENERATE(range(100U, 140U));
  CAPTURE(seed);
  Random random(seed);
  std::vector<int> spins(1 + random.below(3), 1);
  if (spins.size() > 1) spins[0] += random.below(2);
  check_against_textbook(random_model(random, 1 + random.below(3), spins, 1 + std::ssize(spins)), spins[0] == 1 ? 6 : 5,
                         random);
}

TEST_CASE("rotating all matrices changes neither the free energy nor the powder average") {
  const Surd half{Rational(1, 2)};
  const Rotation hexagonal{
      {{half, Surd{0, Rational(-1, 2)}, {}}, {Surd{0, Rational(1, 2)}, half, {}}, {{{}, {}, {1}}}}};
  const auto thirds = [](int a, int b, int c) {
    return std::array{Surd{Rational(a) / 3}, Surd{Rational(b) / 3}, Surd{Rational(c) / 3}};
  };
  const Rotation oblique{thirds(2, 1, 2), thirds(-2, 2, 1), thirds(-1, -2, 2)};
  Random random(3);
  for (const Model& model : {random_model(random, 2, {1, 2}, 3), example("kitaev_heisenberg_gamma")}) {
    const Both plain = both_series(model, 4);
    for (const Rotation& rotation : {hexagonal, oblique}) {
      const Both turned = both_series(rotated(model, rotation), 4);
      CHECK(turned.free_energy == plain.free_energy);
      CHECK(with_root3(turned.susceptibility) == with_root3(plain.susceptibility));
      CHECK(turned.susceptibility.components != plain.susceptibility.components);
    }
  }
}

TEST_CASE("isotropic matrices give the Heisenberg model's series") {
  const auto [job, order] = GENERATE(table<std::string, int>({{"lattice: triangular", 8},
                                                              {"lattice: shastry-sutherland", 7},
                                                              {"lattice: sawtooth\nspin: 3/2", 6},
                                                              {"lattice: pyrochlore\nspin: 1", 6}}));
  CAPTURE(job);
  Model model = model_from(job);
  const Both heisenberg = both_series(model, order);
  for (Bond& bond : model.lattice.bonds) bond.matrix = bond_matrix(bond);
  REQUIRE_FALSE(follows_from_heisenberg(model, {order, order}));
  const auto [free_energy, chi] = both_series(model, order);
  CHECK(free_energy == heisenberg.free_energy);
  CHECK(chi.terms == heisenberg.susceptibility.terms);
  CHECK(chi.components == decltype(chi.components){{"xx", chi.terms}, {"yy", chi.terms}, {"zz", chi.terms}});
}

TEST_CASE("one g for all sites takes the Heisenberg model's route, also with a symbolic spin") {
  const std::string job = "lattice: sawtooth\ng: {xx: a, xy: sqrt(3)*b, yy: 2, zx: a + 1, zz: b}\nspin: ";
  Model model = model_from(job + "1");
  MemoryRunner runner;
  const Results quick = expand(model, {5, 5}, runner);
  CHECK_FALSE(runner.finished("embed/mean_spin/1/matrix+matrix"));
  CHECK(at_spin(expand_in_memory(model_from(job + "symbolic"), {5, 5}), Spin{2}).susceptibility ==
        quick.susceptibility);
  for (Bond& bond : model.lattice.bonds) bond.matrix = bond_matrix(bond);
  MemoryRunner other;
  CHECK(expand(model, {5, 5}, other).susceptibility == quick.susceptibility);
  CHECK(other.finished("embed/mean_spin/1/matrix+matrix"));
}

TEST_CASE("a bond listed in reverse has the transposed matrix") {
  Random random(4);
  Model model = random_model(random, 1, {1, 1, 2}, 5);
  const Both forwards = both_series(model, 4);
  Bond& bond = model.lattice.bonds.front();
  REQUIRE(bond_matrix(bond) != transposed(bond_matrix(bond)));
  std::swap(bond.from, bond.to);
  bond.cell[0] = -bond.cell[0];
  CHECK(both_series(model, 4) != forwards);
  bond.matrix = transposed(bond_matrix(bond));
  CHECK(both_series(model, 4) == forwards);
}

TEST_CASE("the published Ising series come out to order 12") { check_all_ising(12); }

TEST_CASE("a finished order is not computed again when more is asked for") {
  const Model model = example("spin1_chain_d");
  MemoryRunner runner;
  runner.task_size = 3;
  expand(model, {4, 2}, runner);
  const Results more = expand(model, {3, 5}, runner);
  CHECK(more.susceptibility == both_series(model, 5).susceptibility);
  const auto items = runner.items_computed;
  CHECK(expand(model, {5, 1}, runner).free_energy == both_series(model, 5).free_energy);
  CHECK(runner.items_computed == items);
}

TEST_CASE("isotropic bonds between unlike spins give the same with axes and without") {
  const auto [job, order] = GENERATE(
      table<std::string, int>({{"lattice: sawtooth\nspin: {A: 3/2, B: 1/2}\nsites: {A: {g: a}, B: {g: [b, b, c]}}", 6},
                               {"lattice: honeycomb\nsites: {A: {g: a}, B: {g: b}}", 8},
                               {"lattice: kagome\nspin: {A: 1, B: 1, C: 2}", 5}}));
  CAPTURE(job);
  Model model = model_from(job);
  REQUIRE(model.is_isotropic());
  const Both without_axes = both_series(model, order);
  for (Bond& bond : model.lattice.bonds) bond.matrix = bond_matrix(bond);
  REQUIRE_FALSE(model.is_isotropic());
  CHECK(both_series(model, order) == without_axes);
}

TEST_CASE("the sums of Sigma at the two highest orders give what whole matrices give") {
  const unsigned seed = GENERATE(range(0U, 4U));
  CAPTURE(seed);
  Random random(seed);
  Model model = random_model(random, 1 + seed % 2, {1, 1, seed < 2 ? 1 : 2}, 4);
  for (Site& site : model.lattice.sites) site.g = model.lattice.sites[0].g;
  MemoryRunner runner;
  std::vector<std::optional<Series>> on_the_way;
  expand(model, {.susceptibility = 5}, runner,
         [&](const Results& so_far) { on_the_way.push_back(so_far.susceptibility); });
  REQUIRE(runner.finished("embed/tensor/3/matrix"));
  for (const int order : {2, 3, 4}) {
    MemoryRunner fresh;
    CHECK(expand(model, {.susceptibility = order}, fresh).susceptibility == on_the_way[order - 1]);
    CHECK(fresh.finished("embed/tensor/" + std::to_string(order) + "/total"));
  }
}

TEST_CASE("what the sum over axes cannot do is refused with the reason") {
  using Catch::Contains;
  const Model xxz = example("xxz_triangular");
  CHECK(why_unavailable(xxz, {23, 23}).empty());
  CHECK_THAT(why_unavailable(xxz, {4, 24}), Contains("highest order is 23"));
  CHECK_THAT(why_unavailable(xxz, {.structure_factor = 4}), Contains("isotropic"));
  CHECK_THAT(why_unavailable({xxz.lattice, Spin::symbolic()}, {4}), Contains("give the spin a value"));
  Random random(5);
  Model many = random_model(random, 1, std::vector(40, 1), 200);
  CHECK_THAT(why_unavailable(many, {4}), Contains("the limit is 255"));
}

}  // namespace lcse::test
