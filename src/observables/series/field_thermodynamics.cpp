#include "observables/series/field_thermodynamics.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "observables/series/magnetisation_path.hpp"

namespace lcse {
namespace {

/// The term in x^n d^k of a quantity, from those of order n in ln Z; x is energy / T, and beta h is b + d.
/// At fixed h, beta times the derivative by beta is n + (b + d) times the derivative by d.
long double term_of(FieldQuantity quantity, int n, int k, double b, const FieldTaylor& ln_z) {
  const int degree = n + k;
  const long double first = (k + 1) * ln_z[k + 1];
  const long double second = (k + 1) * (k + 2) * ln_z[k + 2];
  switch (quantity) {
    case FieldQuantity::magnetisation:
      return first;
    case FieldQuantity::susceptibility:
      return second;
    case FieldQuantity::specific_heat:
      return degree * (degree - 1) * ln_z[k] + b * (2 * degree * first + b * second);
    case FieldQuantity::energy:
      return -degree * ln_z[k] - b * first;
    case FieldQuantity::entropy:
      return (1 - degree) * ln_z[k] - b * first;
    case FieldQuantity::free_energy:
      break;
  }
  return -ln_z[k];
}

/// The derivative by d.
FieldTerms by_field(FieldTerms terms) {
  for (FieldTaylor& series : terms) {
    for (std::size_t k = 1; k < series.size(); ++k) series[k - 1] = k * series[k];
    series.pop_back();
  }
  return terms;
}

bool is_an_energy(FieldQuantity quantity) {
  return quantity == FieldQuantity::energy || quantity == FieldQuantity::free_energy;
}

int temperature_power(FieldQuantity quantity) {
  return is_an_energy(quantity) ? 1 : quantity == FieldQuantity::susceptibility ? -1 : 0;
}

}  // namespace

bool is_within(const Estimate& estimate, double tolerance, double origin) {
  return estimate.spread <= tolerance * std::max(std::abs(estimate.value), std::abs(estimate.value - origin));
}

double g_along(const Model& model, const Couplings& couplings, const std::array<double, 3>& direction) {
  const Matrix g = model.g_of(0);
  const auto g_values = std::span(couplings).subspan(model.lattice.couplings.size());
  std::array<double, 3> zeeman{};
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 3; ++column) zeeman[column] += direction[row] * value_of(g[row][column], g_values);
  }
  return std::hypot(zeeman[0], zeeman[1], zeeman[2]);
}

FieldThermodynamics::FieldThermodynamics(const Results& results, PadeOptions options)
    : options_(std::move(options)),
      scale_(results.model),
      series_(required_series(results, "field", 2), results.model) {}

FieldTerms FieldCurves::terms_of(FieldQuantity quantity, double b, const FieldTerms& ln_z) const {
  FieldTerms terms(ln_z.size());
  for (int n = 0; n < std::ssize(ln_z); ++n) {
    for (int k = 0; k + 2 < std::ssize(ln_z[n]); ++k) terms[n].push_back(term_of(quantity, n, k, b, ln_z[n]));
  }
  if (quantity == FieldQuantity::entropy) terms[0][0] = series_->free_entropy(b);
  return terms;
}

Resummation FieldCurves::resum(const Coefficients& terms, Screening screening, int leading_power) const {
  ScaledSeries series = blank_;
  series.coefficients.assign(terms.begin() + leading_power, terms.end());
  series.leading_power = leading_power;
  check_approximants(*options_, static_cast<int>(series.coefficients.size()) - 1);
  return {series, *options_, screening};
}

Observable FieldCurves::observable(FieldQuantity quantity, double temperature, double field,
                                   Screening screening) const {
  const double b = field / temperature;
  Coefficients terms;
  for (const FieldTaylor& term : terms_of(quantity, b, series_->at(terms_, b, 3)))
    terms.push_back(static_cast<double>(term[0]));
  // As in zero field, where they vanish, the first two terms of the thermal quantities are not resummed.
  const bool is_thermal = quantity != FieldQuantity::magnetisation && quantity != FieldQuantity::susceptibility;
  const double first_terms = is_thermal ? terms[0] + terms[1] * energy() / temperature : 0;
  return {resum(terms, screening, is_thermal ? 2 : 0), temperature_power(quantity),
          first_terms * (is_an_energy(quantity) ? temperature : 1)};
}

// Regula falsi, in which the end that stays has its weight halved (the Illinois method).
std::optional<double> FieldCurves::free_spin_field(double temperature, double b) const {
  const auto excess = [&](double free_b) {
    Coefficients field = MagnetisationPath(series_->at(terms_, free_b, 2, 1)).shift();
    field[0] = free_b;
    return resum(field, Screening::off).at(temperature).value / b - 1;
  };
  struct End {
    double place;
    double excess;
  };
  End older{0, -1};
  End newer{b, excess(b)};
  for (int step = 0; step < 40 && std::isfinite(newer.excess); ++step) {
    const bool brackets = older.excess * newer.excess < 0;
    // The median jumps where an approximant has a pole, and the root may lie just there.
    const bool is_narrow = brackets && std::abs(older.place / newer.place - 1) < 1e-3;
    if (std::abs(newer.excess) < 1e-5 || is_narrow) return newer.place;
    const double place = brackets
                             ? newer.place - newer.excess * (newer.place - older.place) / (newer.excess - older.excess)
                             : 2 * newer.place;
    const End next{place, excess(place)};
    older = brackets && next.excess * newer.excess > 0 ? End{older.place, older.excess / 2} : newer;
    newer = next;
  }
  return std::nullopt;
}

// The screened approximants of the field miss b a little, and disagree. Both move the value by its slope in b.
std::optional<FieldValue> FieldCurves::at_fixed_magnetisation(FieldQuantity quantity, double temperature,
                                                              double field) const {
  const double b = field / temperature;
  const std::optional<double> free_b = free_spin_field(temperature, b);
  if (!free_b) return std::nullopt;
  const FieldTerms ln_z = series_->at(terms_, *free_b, 4, 1);
  const MagnetisationPath path(ln_z);
  const FieldTerms terms = terms_of(quantity, *free_b, ln_z);
  const Estimate slope = resum(path.along(by_field(terms)), Screening::on).at(temperature);

  Coefficients minus_field = path.shift();
  minus_field[0] = *free_b;
  for (double& term : minus_field) term = -term;
  const double units = std::pow(temperature, temperature_power(quantity));
  Observable correction{resum(minus_field, Screening::on), 0, b};
  const Estimate missing = correction.at(temperature);
  const double field_error =
      units * ((std::abs(slope.value) + slope.spread) * (missing.spread + missing.value * missing.value) +
               slope.spread * std::abs(missing.value));

  Observable observable = correction;
  if (quantity == FieldQuantity::magnetisation) {
    observable.scale(slope.value);
    observable.offset += static_cast<double>(terms[0][0]);
  } else {
    observable = {resum(path.along(terms), Screening::on), temperature_power(quantity),
                  units * slope.value * missing.value};
  }
  Estimate estimate = observable.at(temperature);
  // These approximants agree more closely than they are right. The factor is calibrated on exact spectra.
  constexpr double caution = 2;
  estimate.spread = caution * (field_error + (quantity == FieldQuantity::magnetisation ? 0 : estimate.spread));
  return FieldValue{within_bounds(quantity, field, estimate), observable};
}

FieldValue FieldCurves::best(FieldQuantity quantity, double temperature, double field) const {
  const Observable at_fixed_b = observable(quantity, temperature, field);
  FieldValue first{within_bounds(quantity, field, at_fixed_b.at(temperature)), at_fixed_b};
  if (field == 0 || !options_->approximants.empty() || is_within(first.estimate, 1e-6)) return first;
  std::optional<FieldValue> second = at_fixed_magnetisation(quantity, temperature, field);
  if (!second) return first;
  if (second->estimate.spread < first.estimate.spread) std::swap(first, *second);
  // Where the other value lies far outside its own spread, this one may be the one that is wrong.
  const double gap = std::abs(first.estimate.value - second->estimate.value) - 3 * second->estimate.spread;
  first.estimate.spread = std::max(first.estimate.spread, gap);
  return first;
}

Estimate FieldCurves::within_bounds(FieldQuantity quantity, double field, Estimate estimate) const {
  if (is_an_energy(quantity)) return estimate;
  const bool is_moment = quantity == FieldQuantity::magnetisation;
  const double size = is_moment && field < 0 ? -estimate.value : estimate.value;
  estimate.spread = std::max({estimate.spread, -size, is_moment ? size - series_->mean_spin() : 0});
  return estimate;
}

double FieldCurves::origin_of(FieldQuantity quantity) const {
  return is_an_energy(quantity) ? observable(FieldQuantity::energy, 1, 0, Screening::off).offset : 0;
}

double FieldCurves::trusted_temperature(FieldQuantity quantity, double field, double tolerance) const {
  if (energy() == 0) return 0;
  const double origin = origin_of(quantity);
  const auto agree = [&](double temperature) {
    // Screening is slow, and cannot matter where all approximants agree closely.
    return is_within(at(quantity, temperature, field, Screening::off), tolerance / 100, origin) ||
           is_within(at(quantity, temperature, field), tolerance, origin) ||
           is_within(best(quantity, temperature, field).estimate, tolerance, origin);
  };
  for (double temperature = 1e4 * energy(); temperature > 1e-3 * energy();) {
    const double colder = temperature * (temperature > 10 * energy() ? 0.8 : 0.97);
    if (!agree(colder)) return temperature;
    temperature = colder;
  }
  return 0;
}

}  // namespace lcse
