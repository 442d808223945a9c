// Accelerated sums and their errors against exact solutions.
#include <numbers>

#include "catch.hpp"
#include "clusters/helpers.hpp"
#include "observables/series_or_clusters.hpp"
#include "resummation/accelerated_sums.hpp"

namespace lcse::test {
namespace {

/// H = sum of Sz Sz - h Sx is that of free fermions (Pfeuty, 1970).
double heat_of_ising_chain(double temperature, double field) {
  constexpr int steps = 2000;
  double heat = 0;
  for (int step = 0; step < steps; ++step) {
    const double x =
        std::sqrt(0.25 + field * field - field * std::cos(std::numbers::pi * (step + 0.5) / steps)) / (2 * temperature);
    heat += std::pow(x / std::cosh(x), 2) / steps;
  }
  return heat;
}

/// Onsager's energy per site for H = -sum of Sz Sz on the square lattice.
double energy_of_square_ising(double temperature) {
  const double twice_k = 0.5 / temperature;
  const double modulus = 2 * std::tanh(twice_k) / std::cosh(twice_k);
  const double bracket =
      1 + 2 / std::numbers::pi * (2 * std::pow(std::tanh(twice_k), 2) - 1) * std::comp_ellint_1(modulus);
  return -bracket / (4 * std::tanh(twice_k));
}

TEST_CASE("a geometric series is summed, even if it diverges") {
  for (const double ratio : {0.5, -0.9, -2.0}) {
    Vector sums{1};
    for (int n = 1; n < 7; ++n) sums.push_back(sums.back() + std::pow(ratio, n));
    CHECK(accelerated_limit(sums).value == Approx(1 / (1 - ratio)).epsilon(1e-9));
  }
  const Estimate settled = accelerated_limit(Vector{1, 2, 2, 2, 2});
  CHECK(settled.value == 2);
  CHECK(settled.spread == 0);
}

TEST_CASE("the transverse Ising chain has its exact specific heat within 0.1 % down to 0.15 J") {
  const Results results = with_clusters(model_from("lattice: chain\ncouplings: {J1: {zz: J}}"), 10);
  const ClusterCurve heat(results, {1}, Quantity::specific_heat, {{1, 0, 0}});
  for (const double field : {0.2, 0.5, 1.0}) {
    for (double temperature = 0.15; temperature < 5; temperature *= 1.2) {
      CAPTURE(field, temperature);
      const Estimate found = heat(temperature, field).estimate;
      const double exact = heat_of_ising_chain(temperature, field);
      CHECK(found.value == Approx(exact).epsilon(1e-3));
      CHECK(std::abs(found.value - exact) <= 3 * found.spread + 1e-9);
    }
  }
}

TEST_CASE("near and below a transition the sums are not trusted") {
  const Model model = model_from("lattice: square\ncouplings: {J1: {zz: J}}");
  for (const int sites : {3, 4, 5, 6, 7, 8}) {
    const Results results = with_clusters(model, sites);
    const ClusterCurve energy(results, {-1}, Quantity::energy);
    if (sites > 4) CHECK(energy(4).is_within(0.005));  // past the first loop
    for (double temperature = 0.1; temperature < 5; temperature *= 1.1) {
      CAPTURE(sites, temperature);
      const Predicted found = energy(temperature);
      if (temperature < 0.62) CHECK(!found.is_within(0.005));  // it orders at 0.567
      if (!found.is_within(0.02)) continue;
      CHECK(std::abs(found.estimate.value - energy_of_square_ising(temperature)) <= 3 * found.estimate.spread + 1e-9);
    }
  }
}

TEST_CASE("sums that stand still before the first loop are not taken for exact") {
  const Model model = model_from("lattice: honeycomb\ncouplings: {J1: {zz: J}}");
  const Results small = with_clusters(model, 5);
  const Results large = with_clusters(model, 10);
  for (const double temperature : {0.6, 0.8, 1.2}) {
    const Estimate rough = ClusterCurve(small, {1}, Quantity::specific_heat)(temperature).estimate;
    const Estimate better = ClusterCurve(large, {1}, Quantity::specific_heat)(temperature).estimate;
    CHECK(std::abs(rough.value - better.value) <= 2 * rough.spread);
  }
}

TEST_CASE("couplings of zero leave dimers, which are exact") {
  const Results results = with_clusters(model_from("lattice: ladder"), 6);
  const Predicted chi = ClusterCurve(results, {0, 1}, Quantity::susceptibility)(0.1);
  CHECK(chi.estimate.value == Approx(10 / (3 + std::exp(10.0))).epsilon(1e-9));
  CHECK(chi.is_within(1e-9));
}

/// A method that gives one value everywhere.
class FixedValue : public Method {
 public:
  FixedValue(double value, double error) : estimate_{value, error} {}
  [[nodiscard]] Evaluator at(const Couplings& /*couplings*/, const Effort& /*effort*/) const override {
    return [this](const Conditions& /*point*/) { return Predicted{estimate_, std::abs(estimate_.value)}; };
  }
  [[nodiscard]] double cost(std::size_t /*points*/) const override { return 0; }
  [[nodiscard]] std::string_view series() const override { return ""; }
  [[nodiscard]] int order() const override { return 0; }

 private:
  Estimate estimate_;
};

TEST_CASE("a point takes the better method, and notes if the two disagree") {
  const auto choice = [](Estimate series, Estimate clusters) {
    const MethodPointer method = series_or_clusters(std::make_shared<FixedValue>(series.value, series.spread),
                                                    std::make_shared<FixedValue>(clusters.value, clusters.spread));
    return method->at({}, {})({1});
  };
  CHECK(choice({1, 0.001}, {1.01, 0.01}).estimate.value == 1);
  CHECK(choice({1, 0.01}, {1.01, 0.001}).estimate.value == 1.01);
  CHECK(!choice({1, 0.01}, {1.01, 0.001}).methods_disagree);
  const Predicted contested = choice({1, 0.002}, {1.1, 0.001});
  CHECK(contested.methods_disagree);
  CHECK(contested.estimate.spread > 0.05);
  // A series far past its range neither wins by a small absolute error nor spoils the other's.
  CHECK(choice({0.001, 0.0005}, {1, 0.001}).estimate.spread == 0.001);
}

}  // namespace
}  // namespace lcse::test
