// Each quantity gets its own series, by differentiating the free energy term by term, and its own approximants.
#include "observables/series/thermodynamics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/availability.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

const Series& series_for(Quantity quantity, const Results& results) {
  return quantity == Quantity::susceptibility ? required_series(results, "susceptibility", 0)
                                              : required_series(results, "free_energy", 2);
}

/// What the term of order n in ln Z is multiplied by in C, in E / T, in F / T and in the entropy.
int derivative_factor(Quantity quantity, int n) {
  if (quantity == Quantity::free_energy) return -1;
  if (quantity == Quantity::specific_heat) return n * (n - 1);
  return quantity == Quantity::energy ? -n : 1 - n;
}

double prefactor(const Observable& observable, double temperature) {
  return observable.factor * std::pow(temperature, observable.temperature_power);
}

double value_with(const Observable& observable, double temperature, double resummed) {
  return observable.offset + observable.slope * temperature + prefactor(observable, temperature) * resummed;
}

}  // namespace

double entropy_of_free_spins(const Model& model) {
  double sum = 0;
  for (const int twice : model.twice_spins()) sum += std::log(twice + 1);
  return sum / static_cast<double>(model.lattice.sites.size());
}

const Series& required_series(const Results& results, std::string_view name, int lowest_order) {
  const SeriesKind& kind = *std::ranges::find(series_kinds, name, &SeriesKind::name);
  const std::optional<Series>& series = results.*kind.series;
  if (series && series->order >= lowest_order) return *series;
  Orders wanted;
  wanted.*kind.order = lowest_order;
  if (const std::string reason = why_unavailable(results.model, wanted); !reason.empty()) {
    throw InputError(fmt::format("this needs a series that the model cannot have: {}", reason));
  }
  const std::string remedy =
      fmt::format("put '{}: {}' under 'series:' in the job and run it to its end", name, std::max(lowest_order, 10));
  if (!series) throw InputError(fmt::format("the results hold no {} series; {}", name, remedy));
  throw InputError(
      fmt::format("this needs the {} series to order {} or more, and has it only to order {}; use all its "
                  "orders, or {}",
                  name, lowest_order, series->order, remedy));
}

int order_for(Quantity quantity, const Results& results) {
  if (quantity == Quantity::ordering_temperature) {
    const Orders orders = orders_of(results);
    return orders.static_susceptibility.value_or(orders.susceptibility.value_or(0));
  }
  return series_for(quantity, results).order;
}

void check_approximants(const PadeOptions& options, int order) {
  for (const Degrees degrees : options.approximants) {
    if (degrees.numerator + degrees.denominator <= order) continue;
    throw InputError(fmt::format("the approximant [{},{}] needs more terms than the series has; keep L + M within {}",
                                 degrees.numerator, degrees.denominator, order));
  }
}

Estimate Observable::at(double temperature) const {
  const Estimate estimate = resummation.at(temperature);
  return {value_with(*this, temperature, estimate.value), prefactor(*this, temperature) * estimate.spread};
}

double Observable::value_of(const Approximant& approximant, double temperature) const {
  return value_with(*this, temperature, resummation.value_of(approximant, temperature));
}

double Observable::bare_series_at(double temperature) const {
  return value_with(*this, temperature, resummation.bare_series_at(temperature));
}

void Observable::scale(double by) {
  offset *= by;
  factor *= by;
  slope *= by;
}

Observable thermodynamic_observable(Quantity quantity, const Results& results, const Couplings& couplings,
                                    const PadeOptions& options, const FieldAxes& axes) {
  const Series& exact = series_for(quantity, results);
  ScaledSeries series = EnergyScale(results.model).blank_series(couplings, options);
  Coefficients& terms = series.coefficients;
  terms = NumericSeries(exact, results.model, axes).at(couplings, series.energy);
  double mean_energy = 0;  // at T = infinity, where only a single-ion term has one
  if (quantity != Quantity::susceptibility) {
    mean_energy = -terms[1] * series.energy;
    for (int n = 0; n <= exact.order; ++n) terms[n] *= derivative_factor(quantity, n);
    series.leading_power = 2;
    terms.erase(terms.begin(), terms.begin() + series.leading_power);
  }
  check_approximants(options, exact.order - series.leading_power);

  Observable observable{Resummation(series, options)};
  if (quantity == Quantity::susceptibility) observable.temperature_power = -1;
  if (quantity == Quantity::energy || quantity == Quantity::free_energy) {
    observable.temperature_power = 1;
    observable.offset = mean_energy;
  }
  if (quantity == Quantity::entropy) observable.offset = entropy_of_free_spins(results.model);
  if (quantity == Quantity::free_energy) observable.slope = -entropy_of_free_spins(results.model);
  return observable;
}

}  // namespace lcse
