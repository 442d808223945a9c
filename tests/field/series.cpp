// The exact series in a field, against the textbook method, the series in zero field, and published ones.

#include "catch.hpp"
#include "core/models.hpp"
#include "field/helpers.hpp"
#include "field/textbook.hpp"
#include "model/availability.hpp"
#include "model/terms.hpp"
#include "routes/one_coupling/split.hpp"
#include "taylor.hpp"

namespace lcse::test {
namespace {

void check_against_textbook(const Model& model, int order, Random& random) {
  const auto draw = [&] { return Residue{2 + static_cast<std::uint64_t>(random.below(1 << 30))}; };
  FieldPoint point{{}, draw()};
  for (std::size_t i = 0; i < model.lattice.couplings.size(); ++i) point.couplings.push_back(draw());
  const Series series = field_of(in_field(model, order));
  CHECK(order_of(series.terms.rbegin()->first, static_cast<int>(point.couplings.size())) > 0);
  CHECK(series_at(series, point) == textbook_series(model, point, order));
}

LinearForm random_form(Random& random, int names) {
  LinearForm form;
  for (int term = random.below(3); term > 0; --term) {
    add_multiple(form, random.below(names), {Rational(1 + random.below(3)) / 2, random.below(6) == 0 ? 1 : 0});
  }
  return form;
}

Matrix random_axial(Random& random, int names, bool with_twist) {
  Matrix matrix;
  matrix[0][0] = matrix[1][1] = random_form(random, names);
  matrix[2][2] = random_form(random, names);
  if (with_twist) matrix[0][1] = random_form(random, names);
  add_form(matrix[1][0], Surd{-1}, matrix[0][1]);
  return matrix;
}

/// Unlike spins up to the given one, single-ion terms, and XXZ and DM terms on most bonds.
Model random_axial_model(Random& random, Lattice lattice, int most_twice_spin) {
  const int names = static_cast<int>(lattice.couplings.size());
  for (Bond& bond : lattice.bonds) {
    if (random.below(4) != 0) bond.matrix = random_axial(random, names, true);
  }
  for (Site& site : lattice.sites) {
    site.spin = Spin{1 + random.below(most_twice_spin)};
    if (random.below(2) == 0) site.single_ion = random_axial(random, names, false);
  }
  standardise(lattice);
  return model_with_spin(lattice, Spin{1});
}

/// The coefficient of (beta h)^power in the series of a model with spin 1/2, by the powers of the couplings.
Polynomial term_in_field(const Series& series, int power) {
  const Taylor tanh = tanh_series(power + 1, Rational(1, 2));
  std::vector<Taylor> powers_of_t{Taylor(power + 2)};
  powers_of_t[0][0] = 1;
  while (std::ssize(powers_of_t) <= power) powers_of_t.push_back(times(powers_of_t.back(), tanh));
  Polynomial result;
  for (const auto& [powers, coefficient] : series.terms) {
    if (powers.back() > power) continue;
    add_term(result, {powers.begin(), powers.end() - 1}, coefficient * powers_of_t[powers.back()][power]);
  }
  return result;
}

/// (d / db)^derivatives ln Z of the Ising model with s = +-1 in a field b, as a series in K, from order 1 up.
Taylor ising_series(const Series& series, int derivatives) {
  Taylor taylor(series.order + 1);
  for (const auto& [powers, coefficient] : term_in_field(series, derivatives)) {
    Rational& term = taylor[powers[0]] = coefficient;
    for (int n = 0; n < powers[0]; ++n) term *= -4;
    for (int n = 1; n <= derivatives; ++n) term *= 2 * n;
  }
  return taylor;
}

/// From a series in K to one in v = tanh K.
Taylor in_tanh(const Taylor& in_k) {
  Taylor artanh(in_k.size());
  for (std::size_t n = 1; n < in_k.size(); n += 2) artanh[n] = Rational(1) / n;
  Taylor sum(in_k.size());
  for (std::size_t n = in_k.size(); n-- > 0; sum[0] += in_k[n]) sum = times(sum, artanh);
  return sum;
}

}  // namespace

TEST_CASE("the textbook method agrees in a field on random lattices") {
  Random random(16);
  for (const auto& [twice_spin, order] : {std::pair{1, 5}, {2, 4}, {3, 3}}) {
    for (const int sites : {1, 2, 3}) {
      CAPTURE(twice_spin, sites);
      check_against_textbook({random_lattice(random, sites == 1 ? 2 : 1, sites, 2, sites + 1), Spin{twice_spin}}, order,
                             random);
    }
  }
}

TEST_CASE("the textbook method agrees in a field on finite clusters, to high orders") {
  Random random(17);
  check_against_textbook({random_lattice(random, 0, 7, 3, 10), Spin{1}}, 8, random);
  check_against_textbook({random_lattice(random, 0, 5, 2, 7), Spin{2}}, 7, random);
  check_against_textbook({random_lattice(random, 0, 4, 1, 6), Spin{3}}, 8, random);
  check_against_textbook({random_lattice(random, 0, 3, 2, 3), Spin{5}}, 7, random);
  check_against_textbook({random_lattice(random, 0, 2, 1, 1), Spin{1}}, 24, random);
  check_against_textbook({random_lattice(random, 0, 2, 1, 1), Spin{16}}, 5, random);
}

TEST_CASE("the textbook method agrees in a field for unlike spins, XXZ, D and DM") {
  Random random(18);
  for (int trial = 0; trial < 6; ++trial) {
    CAPTURE(trial);
    const int sites = 1 + trial % 3;
    check_against_textbook(
        random_axial_model(random, random_lattice(random, sites == 1 ? 2 : 1, sites, 3, sites + 1), 3), 3 + trial / 4,
        random);
    check_against_textbook(random_axial_model(random, random_lattice(random, 0, 4, 2, 5), 1 + trial % 3), 6, random);
  }
  check_against_textbook(model_from("lattice: triangular\ncouplings: {J1: {xxz: [J, Jz], dm: [0, 0, D]}}"), 4, random);
  check_against_textbook(model_from("lattice: chain\nspin: 1\nsingle_ion: D"), 5, random);
}

TEST_CASE("traces and diagrams give the same series in a field, wherever they are split") {
  for (const auto& [job, order] : {std::pair{"lattice: triangular", 8},
                                   {"lattice: kagome\ncouplings: {J1: -2*J}", 9},
                                   {"lattice: bcc", 7},
                                   {"lattice: chain", 11},
                                   {"lattice: dimer", 20}}) {
    const Model model = model_from(job);
    const auto with_loops = [&, top = order](int most_loops) {
      MemoryRunner runner;
      return field_of(expand_tracing({most_loops}, model, {.field = top}, runner));
    };
    const Series by_diagrams = with_loops(order);
    for (const int most_loops : {0, 1, 2, 4}) {
      CAPTURE(job, most_loops);
      CHECK(with_loops(most_loops) == by_diagrams);
    }
  }
}

TEST_CASE("the terms in h^0 and h^2 are the free energy and the susceptibility") {
  for (const auto& [job, order] : {std::pair{"lattice: anisotropic-triangular", 10},
                                   {"lattice: sawtooth", 9},
                                   {"lattice: fcc", 8},
                                   {"lattice: triangular", 10},
                                   {"lattice: anisotropic-triangular\nspin: 5/2", 6},
                                   {"lattice: sawtooth\nspin: 1", 6}}) {
    CAPTURE(job);
    const Model model = model_from(job);
    const Results results = expand_in_memory(model, {.free_energy = order, .susceptibility = order, .field = order});
    // With b = beta h: t = b / 2 and w = 1 - S (2S - 1) b^2 / 12, to second order.
    const auto couplings = std::ssize(model.lattice.couplings);
    Polynomial free_energy;
    Polynomial susceptibility{{Powers(couplings), model.spin.casimir() / 3}};
    for (const auto& [powers, coefficient] : field_of(results).terms) {
      const Powers of_couplings(powers.begin(), powers.begin() + couplings);
      if (powers[couplings] == 2) add_term(susceptibility, of_couplings, coefficient / 2);
      if (powers[couplings] != 0) continue;
      add_term(free_energy, of_couplings, coefficient);
      add_term(susceptibility, of_couplings,
               -coefficient * powers.back() * model.spin.twice * (model.spin.twice - 1) / 12);
    }
    CHECK(free_energy == results.free_energy.value_or(Series{}).terms);
    CHECK(susceptibility == results.susceptibility.value_or(Series{}).terms);
  }
}

TEST_CASE("the published series of the XXZ chain in a field is reproduced") {
  const Series xxz = field_of(in_field("lattice: chain\ncouplings: {J1: {xxz: [J, Jz]}}", 7));
  const Series isotropic = field_of(in_field("lattice: chain", 7));
  for (const int power : {0, 2, 4, 6}) {
    Polynomial published;
    Polynomial at_delta_one;
    for (const auto& row : reference_rows("xxz_chain_in_field.csv")) {
      const int j = std::stoi(row[1]);
      if (std::stoi(row[3]) != power || j == 0) continue;  // the rows without J are those of free spins
      add_term(published, {j - std::stoi(row[2]), std::stoi(row[2])}, Rational(row[4]));
      add_term(at_delta_one, {j}, Rational(row[4]));
    }
    const auto within_order = [&](Polynomial terms, int couplings) {
      std::erase_if(terms, [&](const auto& term) { return order_of(term.first, couplings) + power > 7; });
      return terms;
    };
    CHECK_FALSE(published.empty());
    CHECK(within_order(term_in_field(xxz, power), 2) == published);
    CHECK(within_order(term_in_field(isotropic, power), 1) == at_delta_one);
  }
}

TEST_CASE("the published Ising series in a field are reproduced to order 12", "[.long]") {
  constexpr int order = 12;
  int compared = 0;
  for (const auto& [name, lattice] :
       {std::pair{"square", "square"}, {"triangular", "triangular"}, {"sc", "simple-cubic"}}) {
    const Series series = field_of(in_field(std::string("lattice: ") + lattice + "\ncouplings: {J1: {zz: J}}", order));
    Taylor chi = ising_series(series, 2);
    Taylor chi4 = ising_series(series, 4);
    chi[0] = 1;  // from ln cosh b
    chi4[0] = -2;
    for (const auto& row : reference_rows("ising_series.csv")) {
      const int n = std::stoi(row[3]);
      if (row[0] != name || n > order || row[1].find("chi") == std::string::npos) continue;
      CAPTURE(row);
      const mpz_class orderings = mpz_class::factorial(n);
      CHECK(Rational(row[4]) ==
            (row[1] == "chi_v" ? in_tanh(chi)[n] : Rational((row[1] == "chi_K" ? chi[n] : -chi4[n]) * orderings)));
      ++compared;
    }
  }
  CHECK(compared == 6 * (order + 1));
}

TEST_CASE("a series in a field that cannot be had is refused with the reason") {
  const auto reason = [](const std::string& job) { return why_unavailable(model_from(job), {.field = 4}); };
  CHECK(reason("lattice: honeycomb\nspin: {A: 1/2, B: 5/2}\ng: 2.1").empty());
  CHECK(reason("lattice: chain\nspin: 1\nsingle_ion: D\ng: {xxz: [ga, gc]}").empty());
  CHECK_THAT(reason("lattice: chain\nspin: symbolic"), Catch::Contains("give the spin a value"));
  CHECK_THAT(reason("lattice: chain\nspin: 1\nsingle_ion: {D: D, E: E}"), Catch::Contains("total Sz"));
  CHECK_THAT(reason("lattice: chain\ncouplings: {J1: {isotropic: J, dm: [D, 0, 0]}}"), Catch::Contains("total Sz"));
  CHECK_THAT(reason("lattice: honeycomb\nsites: {A: {g: gA}, B: {g: gB}}"), Catch::Contains("the same g"));
  CHECK_THAT(reason("lattice: chain\nspin: 1\nsingle_ion: D\ng: {isotropic: g, xz: a, zx: a}"),
             Catch::Contains("along z"));
}

}  // namespace lcse::test
