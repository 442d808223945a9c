// The sums over clusters, expanded in beta, against the exact series.
#include "anisotropy/random_models.hpp"
#include "catch.hpp"
#include "clusters/helpers.hpp"
#include "observables/clusters/spectrum.hpp"

namespace lcse::test {
namespace {

/// The Taylor series in beta of ln Z and of chi / beta.
struct InBeta {
  Vector ln_z;
  Vector chi;
};

Vector quotient_of(Vector top, const Vector& bottom) {
  for (std::size_t n = 0; n < top.size(); ++n) {
    for (std::size_t k = 0; k < n; ++k) top[n] -= top[k] * bottom[n - k];
    top[n] /= bottom[0];
  }
  return top;
}

InBeta expanded(const Levels& levels, int order) {
  Vector z(order + 2);
  Vector response(order + 1);
  for (const ClusterLevel& level : levels) {
    double term = 1;
    for (int n = 0; n <= order + 1; term *= -level.energy / ++n) {
      z[n] += term;
      if (n <= order) response[n] += term * level.curie;
      if (n > 0) response[n - 1] += term * level.van_vleck;
    }
  }
  Vector slope;
  for (int n = 1; n <= order; ++n) slope.push_back(n * z[n]);
  InBeta series{quotient_of(slope, z), quotient_of(response, z)};
  series.ln_z.insert(series.ln_z.begin(), 0);
  for (int n = 1; n <= order; ++n) series.ln_z[n] /= n;
  return series;
}

/// Each sum of the only unit that `clusters` has.
std::vector<InBeta> expanded_sums(const Model& model, const Series& clusters, const Couplings& values,
                                  const std::array<double, 3>& axis, int order) {
  const Hamiltonian hamiltonian(model, values);
  const PieceSums sums(model, clusters, hamiltonian, clusters.order);
  const LocalTerms terms(hamiltonian, {0, Eigen::Vector3d(axis.data())}, sums.bond_kinds);
  std::vector all(sums.factors.cols(), InBeta{Vector(order + 1), Vector(order + 1)});
  for (int piece = 0; piece < sums.factors.rows(); ++piece) {
    const InBeta own = expanded(levels_of(sums.pieces[piece], hamiltonian, terms, SpectrumDetail::response, 1), order);
    for (int sum = 0; sum < sums.factors.cols(); ++sum) {
      for (int n = 0; n <= order; ++n) {
        all[sum].ln_z[n] += sums.factors(piece, sum) * own.ln_z[n];
        all[sum].chi[n] += sums.factors(piece, sum) * own.chi[n];
      }
    }
  }
  return all;
}

/// A cluster of n + 1 units needs n bonds to add to chi, and one more to add to ln Z. Returns the units that it met.
std::set<std::string> check_against_series(const Model& model, int sites, int order, const Couplings& values) {
  const Results results = with_clusters(model, sites, {order, order});
  const std::array<double, 3> axis{1.0 / 3, 2.0 / 3, -2.0 / 3};
  const Coefficients ln_z = NumericSeries(results.free_energy.value_or(Series{}), model, {}).at(values, 1);
  const Coefficients chi = NumericSeries(results.susceptibility.value_or(Series{}), model, {axis}).at(values, 1);
  std::set<std::string> units;
  const Series all = results.clusters.value_or(Series{});
  for (const ClusterSums& unit : all.clusters) {
    units.insert(unit.unit);
    Series alone = all;
    alone.clusters = {unit};
    const std::vector<InBeta> sums = expanded_sums(model, alone, values, axis, order);
    for (int sum = 0; sum < std::ssize(sums); ++sum) {
      for (int n = 0; n <= (unit.exact ? order : std::min(order, sum + 1)); ++n) {
        CAPTURE(unit.unit, sum, n);
        if (n > 0) CHECK(sums[sum].ln_z[n] == Approx(ln_z[n]).epsilon(1e-7).margin(1e-8));
        if (n <= sum || unit.exact) CHECK(sums[sum].chi[n] == Approx(chi[n]).epsilon(1e-7).margin(1e-8));
      }
    }
  }
  return units;
}

TEST_CASE("cluster sums equal the series on random Heisenberg lattices") {
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const int sites = 1 + random.below(3);
    const Model model{random_lattice(random, random.below(3) + 1, sites, 2, sites + 1 + random.below(2)), Spin{1}};
    check_against_series(model, 6, 6, {0.7, -0.4});
  }
}

TEST_CASE("cluster sums equal the series on random lattices with matrices and unlike spins") {
  const std::vector<std::vector<int>> spins{{1}, {1, 2}, {1, 1}, {2}, {1, 1, 3}};
  for (unsigned seed = 0; seed < 10; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const std::vector<int>& twice = spins[seed % spins.size()];
    const Model model = random_model(random, 1 + random.below(2), twice, static_cast<int>(twice.size()) + 1);
    check_against_series(model, 4, 4, {0.3, -0.2, 1.3});
  }
}

TEST_CASE("dimers, triangles, tetrahedra and whole molecules are units") {
  using Units = std::set<std::string>;
  const auto units_of = [](const std::string& lattice, int sites, const Couplings& values) {
    CAPTURE(lattice);
    return check_against_series(model_from("lattice: " + lattice), sites, 5, values);
  };
  CHECK(units_of("shastry-sutherland", 6, {0.6, 1}) == Units{"sites", "dimers"});
  CHECK(units_of("breathing-kagome", 7, {1, 0.5}) == Units{"sites", "triangles"});
  CHECK(units_of("sawtooth", 7, {1, 0.5}) == Units{"sites", "triangles"});
  CHECK(units_of("pyrochlore", 7, {1}) == Units{"sites", "tetrahedra"});
  CHECK(units_of("triangular", 4, {1}) == Units{"sites"});
  CHECK(units_of("dimer", 1, {1}) == Units{"whole"});
}

TEST_CASE("the square lattice has its known numbers of clusters and shapes") {
  // There are 9910 polyominoes of nine squares, if turned ones count as different.
  const Series series = with_clusters(model_from("lattice: square"), 9).clusters.value_or(Series{});
  std::vector<int> shapes(9);
  Rational largest = 0;
  for (const ClusterShape& shape : series.clusters.at(0).shapes) {
    ++shapes.at(shape.sites.size() - 1);
    if (shape.sites.size() == 9) largest += shape.factors.back();
  }
  CHECK(shapes == std::vector{1, 1, 1, 3, 4, 10, 19, 51, 112});
  CHECK(largest == 9910);
}

TEST_CASE("the shapes do not depend on how the work is divided") {
  const Model model = model_from("lattice: j1j2-square");
  Orders orders;
  orders.clusters = 5;
  MemoryRunner runner;
  runner.task_size = 1;
  CHECK(expand(model, orders, runner).clusters == expand_in_memory(model, orders).clusters);
}

}  // namespace
}  // namespace lcse::test
