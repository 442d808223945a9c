// Series for the tests of fits, and curves that are made without them.
#pragma once

#include <cstdint>
#include <functional>
#include <random>
#include <string>

#include "observables/series/numeric_series.hpp"

namespace lcse::test {

/// The series of a job's model, such as "lattice: chain\nspin: 1". Each is computed once.
const Results& series_of(const std::string& model, const Orders& orders);

inline const Results& chi_series(const std::string& lattice, const std::string& spin, int order) {
  return series_of("lattice: " + lattice + "\nspin: " + spin, {.susceptibility = order});
}

/// The same numbers from every standard library, which the distributions of <random> do not promise.
class Dice {
 public:
  explicit Dice(std::uint32_t seed) : generator_(seed) {}
  double uniform() { return (static_cast<double>(generator_()) + 0.5) / 4294967296.0; }
  /// Even in the logarithm.
  double between(double lowest, double highest);
  double sign() { return uniform() < 0.5 ? -1 : 1; }
  double gaussian();

 private:
  std::mt19937 generator_;
};

/// `count` values, even in the logarithm.
std::vector<double> logarithmic_steps(double lowest, double highest, int count);

/// Rows of `prefix`, x and f(x), with Gaussian noise of that relative size.
std::string noisy_rows(const std::vector<double>& places, const std::function<double(double)>& f, double noise,
                       Dice& dice, const std::string& prefix = "");

/// Two spins and a bond in a field h, from their levels. Per site, with k_B = g mu_B = 1.
struct Dimer {
  [[nodiscard]] double magnetisation(double temperature, double h) const;
  [[nodiscard]] double susceptibility(double temperature) const;
  [[nodiscard]] double specific_heat(double temperature, double h) const;

  Spin spin;
  double coupling = 0;
};

}  // namespace lcse::test
