// The quick ways to the levels (frames, mirrors, blocks, Kubo's formula, grids) against plain ones.
#include <fmt/format.h>

#include <numbers>

#include "anisotropy/random_models.hpp"
#include "catch.hpp"
#include "clusters/helpers.hpp"
#include "model/terms.hpp"
#include "observables/clusters/eigensolver.hpp"
#include "observables/clusters/hamiltonian.hpp"

namespace lcse::test {
namespace {

/// The free energy per site of a finite lattice, from one dense matrix in the basis of Sz.
class DenseMolecule {
 public:
  DenseMolecule(const Model& model, const Couplings& values) : model_(model), values_(values) {
    for (const int twice : model.twice_spins()) {
      strides_.push_back(states_);
      states_ *= twice + 1;
    }
  }

  [[nodiscard]] double free_energy(double temperature, double field, const std::array<double, 3>& axis) const {
    const Lattice& lattice = model_.lattice;
    Eigen::MatrixXcd energy = Eigen::MatrixXcd::Zero(states_, states_);
    const auto add_matrix = [&](int from, const Matrix& matrix, int to) {
      for (int entry = 0; entry < 9; ++entry) {
        add(energy, value_of(matrix[entry / 3][entry % 3], values_),
            {{to, Stevens::along(entry % 3)}, {from, Stevens::along(entry / 3)}});
      }
    };
    for (const Bond& bond : lattice.bonds) add_matrix(bond.from, bond_matrix(bond), bond.to);
    for (int site = 0; site < std::ssize(lattice.sites); ++site) {
      add_matrix(site, lattice.sites[site].single_ion.value_or(Matrix{}), site);
      for (const auto& [which, form] : lattice.sites[site].stevens)
        add(energy, value_of(form, values_), {{site, which}});
      for (int entry = 0; entry < 9; ++entry) {
        const double g =
            value_of(model_.g_of(site)[entry / 3][entry % 3], std::span(values_).subspan(lattice.couplings.size()));
        add(energy, -field * axis[entry / 3] * g, {{site, Stevens::along(entry % 3)}});
      }
    }
    double z = 0;
    for (const double level : diagonalise(energy, false)) z += std::exp(-level / temperature);
    return -temperature * std::log(z) / static_cast<double>(lattice.sites.size());
  }

 private:
  /// Adds a product of operators on sites, of which the first acts first.
  void add(Eigen::MatrixXcd& energy, double factor, const std::vector<std::pair<int, Stevens>>& product) const {
    if (factor == 0) return;
    std::vector<std::tuple<int, int, std::complex<double>>> entries;
    entries.reserve(states_);
    for (int state = 0; state < states_; ++state) entries.emplace_back(state, state, factor);
    for (const auto& [site, which] : product) {
      const auto matrix = stevens_matrix(which, model_.spin_of(site).twice);
      const int size = static_cast<int>(matrix.size());
      for (const auto& [row, column, value] : std::exchange(entries, {})) {
        for (int now = row / strides_[site] % size, next = 0; next < size; ++next) {
          if (matrix[next][now] != 0.0)
            entries.emplace_back(row + (next - now) * strides_[site], column, value * matrix[next][now]);
        }
      }
    }
    for (const auto& [row, column, value] : entries) energy(row, column) += value;
  }

  const Model& model_;
  const Couplings& values_;
  std::vector<int> strides_;
  int states_ = 1;
};

void check_against_dense(const Model& model, const Couplings& values, const std::array<double, 3>& axis, double h) {
  CAPTURE(axis, h);
  const Results results = with_clusters(model, static_cast<int>(model.lattice.sites.size()));
  const DenseMolecule dense(model, values);
  constexpr double t = 0.8;
  constexpr double step = 1e-3;
  const auto f = [&](double by_t, double by_h) { return dense.free_energy(t + by_t * step, h + by_h * step, axis); };
  const double centre = f(0, 0);
  const std::array moved{f(1, 0), f(-1, 0), f(0, 1), f(0, -1)};
  const double entropy = (moved[1] - moved[0]) / (2 * step);
  const std::map<Quantity, double> expected{
      {Quantity::free_energy, centre},
      {Quantity::entropy, entropy},
      {Quantity::energy, centre + t * entropy},
      {Quantity::specific_heat, t * (2 * centre - moved[0] - moved[1]) / (step * step)},
      {Quantity::magnetisation, (moved[3] - moved[2]) / (2 * step)},
      {Quantity::susceptibility, (2 * centre - moved[2] - moved[3]) / (step * step)}};
  for (const auto& [quantity, value] : expected) {
    CAPTURE(name_of(quantity));
    const Estimate found = ClusterCurve(results, values, quantity, {axis})(t, h).estimate;
    CHECK(found.value == Approx(value).epsilon(2e-4).margin(1e-5));
    CHECK(found.spread == 0);
  }
}

/// Six sites in a ring, which has two mirrors.
Model ring_with(const std::string& terms) {
  std::string job = "lattice:\n  sites: {0: [0], 1: [1], 2: [2], 3: [3], 4: [4], 5: [5]}\n  bonds:\n";
  for (int site = 0; site < 6; ++site)
    job += fmt::format("  - {{coupling: J, from: {}, to: {}}}\n", site, (site + 1) % 6);
  return model_from(job + terms);
}

TEST_CASE("random molecules with every kind of term agree with one dense matrix") {
  for (unsigned seed = 0; seed < 6; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Model model = random_model(random, 0, {1, 2, seed % 2 == 0 ? 4 : 6}, 3);
    for (Site& site : model.lattice.sites) {
      add_multiple(site.stevens[Stevens::along(random.below(3))], 0, Surd{1});
      add_multiple(site.stevens[{4, random.below(9) - 4}], 1, Surd{Rational(1, 20)});
      add_multiple(site.stevens[{6, random.below(13) - 6}], 0, Surd{Rational(1, 500)});
    }
    check_against_dense(model, {0.3, -0.2, 0.7}, {2.0 / 7, -3.0 / 7, 6.0 / 7}, seed < 2 ? 0 : 0.4);
  }
}

TEST_CASE("the symmetries of a ring change none of its values") {
  const std::vector<std::pair<std::string, Couplings>> cases{
      {"", {1}},
      {"g: {xx: 2, yy: 3, zz: 1}", {1}},
      {"couplings: {J: {zz: J}}", {-1}},
      {"couplings: {J: {xx: J, yy: J, zz: K}}", {1, 0.4}},
      {"couplings: {J: {xx: J, yy: J, zz: J, xy: K, yx: -K}}", {1, 0.4}},
      {"couplings: {J: {xx: J, yy: K}}", {1, 0.4}}};
  for (const auto& [terms, values] : cases) {
    CAPTURE(terms);
    for (const std::array<double, 3>& axis : FieldAxes{{0, 0, 1}, {0, -1, 0}, {1.0 / 3, 2.0 / 3, 2.0 / 3}}) {
      for (const double field : {0.0, 0.6}) check_against_dense(ring_with(terms), values, axis, field);
    }
  }
}

/// One ion of spin 3 with these Stevens terms, each times the one coupling.
Model ion_with(const std::map<Stevens, Rational>& terms) {
  Model model{empty_lattice(0, 1, 1), Spin{6}};
  for (const auto& [which, factor] : terms) add_multiple(model.lattice.sites[0].stevens[which], 0, Surd{factor});
  return model;
}

TEST_CASE("averages over a powder and a plane agree with a fine grid") {
  const std::vector<std::map<Stevens, Rational>> ions{{{{2, 0}, -1}},
                                                      {{{2, 0}, 1}, {{2, 2}, 3}},
                                                      {{{4, 0}, Rational(1, 50)}, {{4, 4}, Rational(1, 10)}},
                                                      {{{2, 0}, 1}, {{4, -3}, Rational(1, 2)}},
                                                      {{{2, -1}, 3}, {{1, 1}, 2}}};
  constexpr int steps = 24;
  for (std::size_t number = 0; number < ions.size(); ++number) {
    CAPTURE(number);
    const Results results = with_clusters(ion_with(ions[number]), 1);
    const auto moment = [&](const FieldAxes& axes) {
      return ClusterCurve(results, {0.3}, Quantity::magnetisation, axes)(0.7, 1);
    };
    double powder = 0;
    double plane = 0;
    for (int turn = 0; turn < steps; ++turn) {
      const double azimuth = 2 * std::numbers::pi * (turn + 0.3) / steps;
      plane += moment({{std::cos(azimuth), 0, std::sin(azimuth)}}).estimate.value / steps;
      for (int ring = 0; ring < steps; ++ring) {
        const double polar = std::numbers::pi * (ring + 0.5) / steps;
        double weight = 1;  // Fejer's rule
        for (int k = 1; 2 * k <= steps; ++k) weight -= 2 * std::cos(2 * k * polar) / (4 * k * k - 1);
        const double sine = std::sin(polar);
        powder += weight / (steps * steps) *
                  moment({{sine * std::cos(azimuth), sine * std::sin(azimuth), std::cos(polar)}}).estimate.value;
      }
    }
    CHECK(moment({}).estimate.value == Approx(powder).epsilon(3e-4));
    CHECK(moment({{1, 0, 0}, {0, 0, 1}}).estimate.value == Approx(plane).epsilon(3e-4));
  }
}

TEST_CASE("keeping the lowest levels changes a chain by no more than the error that it adds") {
  Model model = model_from("lattice: chain\nspin: 3/2\nsingle_ion: D");
  const Results all = with_clusters(model, 4);
  model.lattice.sites[0].levels = 1;  // the doublet stays together
  const Results kept = with_clusters(model, 6);
  for (const Quantity quantity : {Quantity::susceptibility, Quantity::specific_heat, Quantity::magnetisation}) {
    const ClusterCurve exact(all, {20, 1}, quantity, {{1, 0, 0}});
    const ClusterCurve quick(kept, {20, 1}, quantity, {{1, 0, 0}});
    for (const double temperature : {2, 5, 15, 50, 200}) {
      CAPTURE(name_of(quantity), temperature);
      const Estimate truth = exact(temperature, 0.5).estimate;
      const Estimate found = quick(temperature, 0.5).estimate;
      CHECK(std::abs(found.value - truth.value) <= 2 * (found.spread + truth.spread));
      if (temperature > 4) CHECK(found.value == Approx(truth.value).epsilon(0.05));  // the doublets' exchange is 4 J
    }
  }
}

}  // namespace
}  // namespace lcse::test
