// Two estimates check each other. chi^(1/gamma) has a simple pole at Tc, which its Pade approximants locate. So has
// (ln chi)', whose residue is -gamma, and which assumes nothing of the exponent.
#include "observables/scattering/ordering.hpp"

#include <algorithm>
#include <cmath>

#include "observables/scattering/structure_factor.hpp"
#include "resummation/power_series.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

/// Of the Heisenberg model in three dimensions. From four on, mean-field theory holds.
constexpr double heisenberg_gamma = 1.396;
constexpr int lowest_ordering_order = 5;

/// The pole's 1 / x over the near-diagonal approximants, if most of them have it.
std::optional<Estimate> common_pole(const Coefficients& series) {
  const std::vector<Degrees> all = near_diagonal(static_cast<int>(series.size()) - 1, 3);
  Vector found;
  for (const Degrees degrees : all) {
    if (const std::optional<double> pole = physical_pole(Pade(series, degrees))) found.push_back(1 / *pole);
  }
  if (2 * found.size() <= all.size()) return std::nullopt;
  return median_and_spread(found);
}

Coefficients log_derivative(const Coefficients& series) {
  return power_series::product(power_series::derivative(series), power_series::power(series, -1));
}

ScaledSeries uniform_susceptibility(const Results& results, const Couplings& couplings) {
  return thermodynamic_observable(Quantity::susceptibility, results, couplings, {}).resummation.series();
}

/// The peak of chi(k) moves as the magnet cools, so it is followed from the mean-field temperature down.
std::optional<Ordering> follow_peak(const Scattering& chi, double energy, double gamma, int threads) {
  const auto peak_at = [&](double temperature) { return chi.peaks({temperature}, threads).front(); };
  const ScaledSeries hot = chi.at(peak_at(100 * energy)).resummation.series();
  double temperature = hot.energy * hot.coefficients[1] / hot.coefficients[0];
  if (!(temperature > 0)) return std::nullopt;
  std::optional<Ordering> highest;
  for (int pass = 0; pass < 2; ++pass) {
    const Vector k = peak_at(temperature);
    const std::optional<Estimate> critical = critical_temperature(chi.at(k).resummation.series(), gamma);
    if (critical && (!highest || critical->value > 1.001 * highest->temperature.value)) highest = {*critical, k};
    const double colder = critical ? 1.3 * critical->value : 0.5 * temperature;
    if (colder > 0.8 * temperature) break;
    temperature = colder;
  }
  return highest;
}

}  // namespace

bool can_find_ordering(const Results& results, const Couplings& couplings) {
  const Orders orders = orders_of(results);
  return cannot_order(results.model, couplings) || orders.static_susceptibility >= lowest_ordering_order ||
         (orders.susceptibility >= lowest_ordering_order && results.model.is_heisenberg() &&
          is_ferromagnet(results.model, couplings));
}

std::optional<Estimate> critical_temperature(const ScaledSeries& chi, double gamma) {
  const Coefficients& terms = chi.coefficients;
  if (std::ssize(terms) <= lowest_ordering_order || !(terms[0] > 0)) return std::nullopt;
  const Coefficients root = power_series::power(terms, 1 / gamma);
  const std::optional<Estimate> biased = common_pole(root);
  if (!biased) return std::nullopt;
  const std::optional<Estimate> lower = common_pole({root.begin(), root.end() - 2});
  const std::optional<Estimate> free = common_pole(log_derivative(terms));
  if (!lower || !free) return std::nullopt;
  const double error = std::hypot(std::hypot(biased->spread, 0.002 * biased->value), biased->value - lower->value,
                                  biased->value - free->value);
  // Approximants of a susceptibility that only grows fast have poles too, but they wander.
  if (error > 0.15 * biased->value) return std::nullopt;
  return Estimate{chi.energy * biased->value, chi.energy * error};
}

std::optional<Ordering> find_ordering(const Results& results, const Couplings& couplings, int threads) {
  const Model& model = results.model;
  if (cannot_order(model, couplings)) return std::nullopt;
  if (!can_find_ordering(results, couplings)) {
    if (!model.is_isotropic()) throw InputError("an ordering temperature needs chi(k), and so isotropic bonds");
    throw InputError(
        "an ordering temperature needs chi(k) to order 5 or more; put 'static_susceptibility: 10' under 'series:' in "
        "the job and run it to its end");
  }
  const double gamma = magnetic_dimension(model, couplings) == 3 ? heisenberg_gamma : 1;
  const Orders orders = orders_of(results);
  if (model.is_heisenberg() && is_ferromagnet(model, couplings) &&
      orders.susceptibility >= orders.static_susceptibility) {
    const std::optional<Estimate> critical = critical_temperature(uniform_susceptibility(results, couplings), gamma);
    if (!critical) return std::nullopt;
    return Ordering{*critical, Vector(model.lattice.sites.front().position.size(), 0.0)};
  }
  const Scattering chi(model, required_series(results, "static_susceptibility", 0), couplings, {});
  return follow_peak(chi, EnergyScale(model)(couplings), gamma, threads);
}

}  // namespace lcse
