#include "magnets.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <numbers>

#include "core/memory_runner.hpp"
#include "formats/job/job.hpp"

namespace lcse::test {
namespace {

/// The thermal mean of f(energy, total Sz).
template <class Function>
double mean_over_levels(const Dimer& dimer, double temperature, double h, const Function& f) {
  const auto energy_of = [&](int total, int z) { return dimer.coupling * total * (total + 1) / 2 - h * z; };
  double lowest = 0;
  for (int total = 0; total <= dimer.spin.twice; ++total) lowest = std::min(lowest, energy_of(total, total));
  double partition = 0;
  double sum = 0;
  for (int total = 0; total <= dimer.spin.twice; ++total) {
    for (int z = -total; z <= total; ++z) {
      const double weight = std::exp((lowest - energy_of(total, z)) / temperature);
      partition += weight;
      sum += weight * f(energy_of(total, z), z);
    }
  }
  return sum / partition;
}

}  // namespace

const Results& series_of(const std::string& model, const Orders& orders) {
  static std::map<std::string, Results> known;
  const std::string key = model + describe(orders);
  if (!known.contains(key)) {
    known[key] = expand_in_memory(parse_job(model + "\nseries: {free_energy: 2}", "model.yaml").model, orders);
  }
  return known[key];
}

double Dice::between(double lowest, double highest) { return lowest * std::pow(highest / lowest, uniform()); }

double Dice::gaussian() {
  const double radius = std::sqrt(-2 * std::log(uniform()));
  return radius * std::cos(2 * std::numbers::pi * uniform());
}

std::vector<double> logarithmic_steps(double lowest, double highest, int count) {
  std::vector<double> steps(count);
  for (int i = 0; i < count; ++i) steps[i] = lowest * std::pow(highest / lowest, i / (count - 1.0));
  return steps;
}

std::string noisy_rows(const std::vector<double>& places, const std::function<double(double)>& f, double noise,
                       Dice& dice, const std::string& prefix) {
  std::string rows;
  for (const double x : places) rows += fmt::format("{}{},{}\n", prefix, x, f(x) * (1 + noise * dice.gaussian()));
  return rows;
}

double Dimer::magnetisation(double temperature, double h) const {
  return mean_over_levels(*this, temperature, h, [](double, int z) { return z; }) / 2;
}

double Dimer::susceptibility(double temperature) const {
  return mean_over_levels(*this, temperature, 0, [](double, int z) { return z * z; }) / (2 * temperature);
}

double Dimer::specific_heat(double temperature, double h) const {
  const double mean = mean_over_levels(*this, temperature, h, [](double energy, int) { return energy; });
  const auto square = [&](double energy, int) { return std::pow((energy - mean) / temperature, 2); };
  return mean_over_levels(*this, temperature, h, square) / 2;
}

}  // namespace lcse::test
