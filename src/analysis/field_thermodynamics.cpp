#include "analysis/field_thermodynamics.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lcse {
namespace {

/// The term of order n in a quantity, from that in ln Z. At fixed h, beta d / d(beta) is n + b d / db.
double term_of(FieldQuantity quantity, int n, double b, const FieldJet& ln_z) {
  switch (quantity) {
    case FieldQuantity::magnetisation:
      return ln_z.first;
    case FieldQuantity::susceptibility:
      return ln_z.second;
    case FieldQuantity::specific_heat:
      return n * (n - 1) * ln_z.value + b * (2 * n * ln_z.first + b * ln_z.second);
    case FieldQuantity::energy:
      return -n * ln_z.value - b * ln_z.first;
    case FieldQuantity::entropy:
      return (1 - n) * ln_z.value - b * ln_z.first;
    case FieldQuantity::free_energy:
      break;
  }
  return -ln_z.value;
}

bool is_an_energy(FieldQuantity quantity) {
  return quantity == FieldQuantity::energy || quantity == FieldQuantity::free_energy;
}

}  // namespace

double g_along(const Model& model, const Couplings& couplings, const std::array<double, 3>& direction) {
  const Matrix g = model.g_of(0);
  std::array<double, 3> zeeman{};
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 3; ++column) {
      for (const auto& [name, factor] : g[row][column]) {
        const double value = name == no_name ? 1 : couplings.at(model.lattice.couplings.size() + name);
        zeeman[column] += direction[row] * factor.value() * value;
      }
    }
  }
  return std::hypot(zeeman[0], zeeman[1], zeeman[2]);
}

FieldThermodynamics::FieldThermodynamics(const Results& results, PadeOptions options)
    : options_(std::move(options)),
      scale_(results.model),
      series_(required_series(results.field, "field", 2), results.model) {}

Observable FieldCurves::observable(FieldQuantity quantity, double temperature, double field,
                                   Screening screening) const {
  const double b = field / temperature;
  const FieldSeries::Jets jets = series_->at(terms_, b);
  ScaledSeries series = blank_;
  Coefficients& terms = series.coefficients;
  for (int n = 0; n < std::ssize(jets); ++n) terms.push_back(term_of(quantity, n, b, jets[n]));
  if (quantity == FieldQuantity::entropy) terms[0] = series_->free_entropy(b);

  // As in zero field, where they vanish, the first two terms of the thermal quantities are not resummed.
  double first_terms = 0;
  if (quantity != FieldQuantity::magnetisation && quantity != FieldQuantity::susceptibility) {
    first_terms = terms[0] + terms[1] * series.energy / temperature;
    series.leading_power = 2;
    terms.erase(terms.begin(), terms.begin() + series.leading_power);
  }
  check_approximants(*options_, static_cast<int>(terms.size()) - 1);
  Observable observable{Resummation(series, *options_, screening)};
  observable.temperature_power = is_an_energy(quantity) ? 1 : quantity == FieldQuantity::susceptibility ? -1 : 0;
  observable.offset = first_terms * (is_an_energy(quantity) ? temperature : 1);
  return observable;
}

Estimate FieldCurves::within_bounds(FieldQuantity quantity, double field, Estimate estimate) const {
  if (is_an_energy(quantity)) return estimate;
  const bool is_moment = quantity == FieldQuantity::magnetisation;
  const double size = is_moment && field < 0 ? -estimate.value : estimate.value;
  estimate.spread = std::max({estimate.spread, -size, is_moment ? size - series_->mean_spin() : 0});
  return estimate;
}

double FieldCurves::trusted_temperature(FieldQuantity quantity, double field, double tolerance) const {
  if (energy() == 0) return 0;
  const auto agree = [&](double temperature, double within, Screening screening) {
    const Estimate estimate = at(quantity, temperature, field, screening);
    return estimate.spread <= within * std::abs(estimate.value);
  };
  for (double temperature = 1e4 * energy(); temperature > 1e-3 * energy();) {
    const double colder = temperature * (temperature > 10 * energy() ? 0.8 : 0.97);
    // Screening is slow, and cannot matter where all approximants agree closely.
    if (!agree(colder, tolerance / 100, Screening::off) && !agree(colder, tolerance, Screening::on)) return temperature;
    temperature = colder;
  }
  return 0;
}

}  // namespace lcse
