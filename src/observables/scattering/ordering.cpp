// Two estimates check each other. chi^(1/gamma) has a simple pole at Tc, which its Pade approximants locate. So has
// (ln chi)', whose residue is -gamma, and which assumes nothing of the exponent.
#include "observables/scattering/ordering.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "observables/common/missing_series.hpp"
#include "observables/common/observable.hpp"
#include "observables/scattering/peaks.hpp"
#include "observables/series/thermodynamics.hpp"
#include "resummation/power_series.hpp"

namespace lcse {
namespace {

constexpr int lowest_ordering_order = 5;

/// gamma for an order parameter with so many components. In two dimensions only one with a single component has such
/// a transition, and from four dimensions on mean-field theory holds.
std::optional<double> exponent_of(int dimension, int components) {
  constexpr std::array ising_xy_heisenberg{1.237, 1.318, 1.396};
  if (dimension == 2) return components == 1 ? std::optional(1.75) : std::nullopt;
  return dimension == 3 ? ising_xy_heisenberg.at(components - 1) : 1;
}

std::optional<Ordering> ordering_at(const Vector& k, const OrderParameter& order, int dimension) {
  const std::optional<double> gamma = exponent_of(dimension, order.components);
  const std::optional<Estimate> critical = gamma ? critical_temperature(order.susceptibility, *gamma) : std::nullopt;
  if (!critical) return std::nullopt;
  return Ordering{*critical, k, *gamma, order.moments};
}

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
std::optional<Ordering> follow_peak(const Model& model, const Series& series, const Couplings& couplings, int threads) {
  const Correlations chi(model, series);
  const PairValues values = chi.at(couplings, {});
  const Evaluator height = [&](const Conditions& point) {
    const std::vector<ScaledSeries> all = chi.seen_by(point.probe, values);
    const ScaledSeries leading = chi.is_tensor() ? strongest_component(all, point.temperature) : all.front();
    // Only a rough value is needed, so approximants that agree are not screened.
    return Predicted{resum_for(point.temperature, leading, {}, {.enough = 1}).at(point.temperature)};
  };
  const auto peak_at = [&](double temperature) {
    const Vector k = find_peaks(ReciprocalSpace(model.lattice), {temperature}, std::vector(threads, height)).front();
    return std::pair(k, chi.is_tensor() ? order_parameter_at(k, temperature, model, couplings, chi, values)
                                        : OrderParameter{chi.seen_by({k}, values).front()});
  };
  const ScaledSeries hot = peak_at(100 * values.blank.energy).second.susceptibility;
  double temperature = hot.energy * hot.coefficients[1] / hot.coefficients[0];
  if (!(temperature > 0)) return std::nullopt;
  std::optional<Ordering> highest;
  for (int pass = 0; pass < 2; ++pass) {
    const auto [k, order] = peak_at(temperature);
    const std::optional<Ordering> found = ordering_at(k, order, magnetic_dimension(model, couplings));
    if (found && (!highest || found->temperature.value > 1.001 * highest->temperature.value)) highest = found;
    const double colder = found ? 1.3 * found->temperature.value : 0.5 * temperature;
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
  const Orders orders = orders_of(results);
  if (model.is_heisenberg() && is_ferromagnet(model, couplings) && orders.susceptibility >= lowest_ordering_order &&
      orders.susceptibility >= orders.static_susceptibility) {
    return ordering_at(Vector(model.lattice.sites.front().position.size(), 0.0),
                       {uniform_susceptibility(results, couplings)}, magnetic_dimension(model, couplings));
  }
  return follow_peak(model, required_series(results, "static_susceptibility", lowest_ordering_order), couplings,
                     std::max(threads, 1));
}

}  // namespace lcse
