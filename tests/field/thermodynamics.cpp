// The resummed series in a field, against exact solutions.
#include <cmath>
#include <numbers>

#include "catch.hpp"
#include "field/helpers.hpp"
#include "observables/forward_model.hpp"
#include "observables/series/field_thermodynamics.hpp"
#include "observables/series/magnetisation_path.hpp"

namespace lcse::test {
namespace {

using enum Quantity;
constexpr std::array all_quantities{magnetisation, susceptibility, specific_heat, energy, entropy, free_energy};

/// In the order of all_quantities.
using Exact = std::array<double, 6>;

std::size_t place_of(Quantity quantity) { return std::ranges::find(all_quantities, quantity) - all_quantities.begin(); }

/// The sums at fixed b and at fixed magnetisation, for a model with one coupling.
struct Sums {
  explicit Sums(const Results& results) : scale(results.model), series(field_of(results), results.model) {}

  [[nodiscard]] FieldCurves at(double coupling) const {
    return {series, options, scale.blank_series({coupling}, options), {coupling}, {Screening::on, 1e-6, true}};
  }

  PadeOptions options;
  EnergyScale scale;
  FieldSeries series;
};

struct Level {
  double energy;
  double sz;
};

/// Per site. Energies and moments are counted from the lowest level, so that nothing cancels near saturation.
Exact boltzmann_sums(std::vector<Level> levels, int sites, double temperature, double field) {
  for (Level& level : levels) level.energy -= field * level.sz;
  const Level lowest = std::ranges::min(levels, {}, &Level::energy);
  double excited = -1;
  std::array<double, 4> sums{};
  for (const Level& level : levels) {
    const double e = (level.energy - lowest.energy) / temperature;
    const double m = level.sz - lowest.sz;
    const std::array terms{m, m * m, e, e * e};
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += terms[i] * std::exp(-e);
    excited += e == 0 ? 1 : 0;
  }
  for (const Level& level : levels) {
    if (level.energy != lowest.energy) excited += std::exp((lowest.energy - level.energy) / temperature);
  }
  for (double& sum : sums) sum /= 1 + excited;
  const auto [m, m2, e, e2] = sums;
  Exact exact{lowest.sz + m,
              (m2 - m * m) / temperature,
              e2 - e * e,
              lowest.energy + temperature * e,
              std::log1p(excited) + e,
              lowest.energy - temperature * std::log1p(excited)};
  for (double& value : exact) value /= sites;
  return exact;
}

std::vector<Level> dimer_levels(double first, double second, double coupling) {
  std::vector<Level> levels;
  for (int step = 0; step <= std::lround(2 * std::min(first, second)); ++step) {
    const double total = first + second - step;
    const double exchange = coupling / 2 * (total * (total + 1) - first * (first + 1) - second * (second + 1));
    for (int k = 0; k <= std::lround(2 * total); ++k) levels.push_back({exchange, total - k});
  }
  return levels;
}

/// Six spins 1/2, each coupled to all the others.
std::vector<Level> hexad_levels() {
  std::vector<Level> levels;
  for (const auto& [total, multiplets] : {std::pair{0, 5}, {1, 9}, {2, 5}, {3, 1}}) {
    for (int sz = -total; sz <= total; ++sz) {
      levels.insert(levels.end(), multiplets, {(total * (total + 1) - 6 * 0.75) / 2, static_cast<double>(sz)});
    }
  }
  return levels;
}

Model hexad() {
  std::string job = "lattice:\n  vectors: []\n  sites: {0: [], 1: [], 2: [], 3: [], 4: [], 5: []}\n  bonds:\n";
  for (int to = 1; to < 6; ++to) {
    for (int from = 0; from < to; ++from) {
      job += "    - {coupling: J, from: " + std::to_string(from) + ", to: " + std::to_string(to) + "}\n";
    }
  }
  return model_from(job);
}

Model dimer_of(double first, double second) {
  Model model = model_from("lattice: dimer");
  model.spin = Spin{static_cast<int>(2 * first)};
  if (second != first) model.lattice.sites[1].spin = Spin{static_cast<int>(2 * second)};
  return model;
}

/// The XX chain is a band of free fermions, each of which is one spin turned against the field.
Exact xx_chain(double temperature, double field) {
  constexpr int modes = 400;
  Exact sum{};
  for (int mode = 0; mode < modes; ++mode) {
    const double own_field = field + std::cos(std::numbers::pi * (mode + 0.5) / modes);
    const Exact one = boltzmann_sums({{0, 0.5}, {0, -0.5}}, modes, temperature, own_field);
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += one[i];
  }
  return sum;
}

}  // namespace

TEST_CASE("the chain in a field agrees with the Bethe ansatz from T = 0.75 up") {
  const Sums chain(in_field("lattice: chain", 12));
  const FieldCurves curves = chain.at(1);
  int compared = 0;
  for (const auto& row : reference_rows("chain_bethe.csv")) {
    const double temperature = std::stod(row[0]);
    const double field = std::stod(row[1]);
    if (temperature < 0.75) continue;
    const Exact bethe{std::stod(row[6]), std::stod(row[7]), std::stod(row[5]),
                      std::stod(row[3]), std::stod(row[4]), -temperature * std::stod(row[2])};
    for (const Quantity quantity : all_quantities) {
      CAPTURE(temperature, field, quantity);
      const Approx exact = Approx(bethe[place_of(quantity)]).epsilon(0.001);
      CHECK(curves.at_fixed_b(quantity, temperature, field).estimate.value == exact);
      CHECK(curves.best(quantity, temperature, field).estimate.value == exact);
    }
    ++compared;
  }
  CHECK(compared == 22);
}

TEST_CASE("no digits are lost near saturation or in a tiny field, for any spin") {
  for (const auto& [first, second] : {std::pair{0.5, 0.5}, {2.5, 2.5}, {0.5, 1.5}, {1.0, 3.5}, {20.0, 20.0}}) {
    const Sums dimer(in_field(dimer_of(first, second), first < 10 ? 7 : 3));
    const double coupling = first < 10 ? -0.01 / first / second : 1e-6;
    for (const double field : {0.3, -2.0, 10.0, 45.0, 300.0, 5000.0}) {
      const Exact exact = boltzmann_sums(dimer_levels(first, second, coupling), 2, 1, field);
      for (const Quantity quantity : all_quantities) {
        CAPTURE(first, second, field, quantity);
        const Predicted sum = dimer.at(coupling).at_fixed_b(quantity, 1, field);
        CHECK(sum.bare_series.value_or(0) == Approx(exact[place_of(quantity)]).epsilon(1e-10));
        CHECK(sum.estimate.value == Approx(exact[place_of(quantity)]).epsilon(1e-10));
      }
    }
    const FieldCurves curves = dimer.at(coupling);
    CHECK(curves.at_fixed_b(magnetisation, 1, 1e-12).estimate.value ==
          Approx(1e-12 * curves.at_fixed_b(susceptibility, 1, 0).estimate.value).epsilon(1e-10));
  }
}

TEST_CASE("along its path the magnetisation is that of free spins, and ln Z is exact") {
  for (const auto& [first, second] : {std::pair{0.5, 0.5}, {2.5, 2.5}, {0.5, 1.5}}) {
    const Model model = dimer_of(first, second);
    const FieldSeries series(field_of(in_field(model, 7)), model);
    const double x = 0.05 / first / second;
    for (const double b : {0.01, 0.7, -3.0, 12.0}) {
      CAPTURE(first, second, b);
      const FieldTerms ln_z = series.at(series.contract({1}, 1), b, 2, 1);
      const MagnetisationPath path(ln_z);
      const Exact free = boltzmann_sums(dimer_levels(first, second, 0), 2, 1, b);
      const Exact exact = boltzmann_sums(dimer_levels(first, second, x), 2, 1, b + polynomial_at(path.shift(), x));
      CHECK(exact.front() == Approx(free.front()).epsilon(1e-9));
      CHECK(polynomial_at(path.along(ln_z), x) == Approx(-exact.back()).epsilon(1e-9));
    }
  }
}

TEST_CASE("in a frustrated magnet the responses at fixed magnetisation are much the better ones") {
  const Sums thermodynamics(in_field(hexad(), 10));
  const FieldCurves curves = thermodynamics.at(1);
  for (const Quantity quantity : {susceptibility, specific_heat}) {
    double at_fixed_b = 0;
    double at_best = 0;
    for (const double field : {0.5, 1.0, -2.0, 3.0, 4.0}) {
      const double exact = boltzmann_sums(hexad_levels(), 6, 1, field)[place_of(quantity)];
      at_fixed_b = std::max(at_fixed_b, std::abs(curves.at_fixed_b(quantity, 1, field).estimate.value / exact - 1));
      at_best = std::max(at_best, std::abs(curves.best(quantity, 1, field).estimate.value / exact - 1));
    }
    CAPTURE(quantity);
    CHECK(at_best < at_fixed_b / 3);
  }
}

TEST_CASE("values that are trusted in a field are right") {
  int trusted = 0;
  int beyond_tolerance = 0;
  double worst = 0;
  const auto survey = [&](const Results& results, double coupling, const auto& exact_at) {
    const double scale = EnergyScale(results.model)({coupling});
    for (const Quantity quantity : all_quantities) {
      const ForwardModel model(results, {quantity, {{0, 0, 1}}, true});
      const Evaluator value_at = model.at({{coupling}}, {});
      for (const double field : {0.05 * scale, 0.7 * scale, 1.1 * scale, 2 * scale, 6 * scale}) {
        const double limit = model.trusted_temperature({{coupling}}, {0, field}, 0.005);
        // The coldest trusted points are the ones at risk.
        for (const double factor : {1.0, 1.1, 1.3}) {
          const double temperature = factor * std::max(limit, 0.02 * scale);
          const double exact = exact_at(temperature, field)[place_of(quantity)];
          const double error = std::abs(value_at({temperature, field}).estimate.value / exact - 1);
          ++trusted;
          beyond_tolerance += error > 0.005 ? 1 : 0;
          worst = std::max(worst, error);
        }
      }
    }
  };
  survey(in_field("lattice: chain\ncouplings: {J1: {xx: J, yy: J}}", 10), 1, xx_chain);
  for (const double spin : {0.5, 1.5}) {
    const Results dimer = in_field("lattice: dimer\nspin: " + std::to_string(spin), 10);
    for (const double coupling : {1.0, -1.0}) {
      survey(dimer, coupling, [&](double temperature, double field) {
        return boltzmann_sums(dimer_levels(spin, spin, coupling), 2, temperature, field);
      });
    }
  }
  survey(in_field(hexad(), 10), 1,
         [](double temperature, double field) { return boltzmann_sums(hexad_levels(), 6, temperature, field); });
  CAPTURE(trusted);
  CHECK(beyond_tolerance <= trusted / 50);
  CHECK(worst < 0.02);
}

}  // namespace lcse::test
