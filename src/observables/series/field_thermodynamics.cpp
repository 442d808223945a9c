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
long double term_of(Quantity quantity, int n, int k, double b, const FieldTaylor& ln_z) {
  const int degree = n + k;
  const long double first = (k + 1) * ln_z[k + 1];
  const long double second = (k + 1) * (k + 2) * ln_z[k + 2];
  switch (quantity) {
    case Quantity::magnetisation:
      return first;
    case Quantity::susceptibility:
      return second;
    case Quantity::specific_heat:
      return degree * (degree - 1) * ln_z[k] + b * (2 * degree * first + b * second);
    case Quantity::energy:
      return -degree * ln_z[k] - b * first;
    case Quantity::entropy:
      return (1 - degree) * ln_z[k] - b * first;
    default:
      return -ln_z[k];
  }
}

/// The derivative by d.
FieldTerms by_field(FieldTerms terms) {
  for (FieldTaylor& series : terms) {
    for (std::size_t k = 1; k < series.size(); ++k) series[k - 1] = k * series[k];
    series.pop_back();
  }
  return terms;
}

int temperature_power(Quantity quantity) {
  return is_an_energy(quantity) ? 1 : quantity == Quantity::susceptibility ? -1 : 0;
}

}  // namespace

FieldTerms FieldCurves::terms_of(Quantity quantity, double b, const FieldTerms& ln_z) const {
  FieldTerms terms(ln_z.size());
  for (int n = 0; n < std::ssize(ln_z); ++n) {
    for (int k = 0; k + 2 < std::ssize(ln_z[n]); ++k) terms[n].push_back(term_of(quantity, n, k, b, ln_z[n]));
  }
  if (quantity == Quantity::entropy) terms[0][0] = series_->free_entropy(b);
  return terms;
}

Resummation FieldCurves::resum(const Coefficients& terms, double temperature, const Effort& effort,
                               int leading_power) const {
  ScaledSeries series = blank_;
  series.coefficients.assign(terms.begin() + leading_power, terms.end());
  series.leading_power = leading_power;
  check_approximants(*options_, static_cast<int>(series.coefficients.size()) - 1);
  return resum_for(temperature, series, *options_, effort);
}

Predicted FieldCurves::at_fixed_b(Quantity quantity, double temperature, double field) const {
  const double b = field / temperature;
  Coefficients terms;
  for (const FieldTaylor& term : terms_of(quantity, b, series_->at(terms_, b, 3)))
    terms.push_back(static_cast<double>(term[0]));
  // As in zero field, where they vanish, the first two terms of the thermal quantities are not resummed.
  const bool is_thermal = quantity != Quantity::magnetisation && quantity != Quantity::susceptibility;
  const double first_terms = is_thermal ? terms[0] + terms[1] * blank_.energy / temperature : 0;
  const Observable sum{resum(terms, temperature, effort_, is_thermal ? 2 : 0), temperature_power(quantity),
                       first_terms * (is_an_energy(quantity) ? temperature : 1)};
  return within_bounds(quantity, field, sum.predict(temperature, effort_));
}

// Regula falsi, in which the end that stays has its weight halved (the Illinois method).
std::optional<double> FieldCurves::free_spin_field(double temperature, double b) const {
  const auto excess = [&](double free_b) {
    Coefficients field = MagnetisationPath(series_->at(terms_, free_b, 2, 1)).shift();
    field[0] = free_b;
    return resum(field, temperature, {Screening::off}).at(temperature).value / b - 1;
  };
  struct End {
    double place;
    double excess;
  };
  // What is left is corrected to first order, so the error is about the square of this.
  const double closeness = effort_.screening == Screening::on ? 1e-5 : 1e-3;
  End older{0, -1};
  End newer{b, excess(b)};
  for (int step = 0; step < 40 && std::isfinite(newer.excess); ++step) {
    const bool brackets = older.excess * newer.excess < 0;
    // The median jumps where an approximant has a pole, and the root may lie just there.
    const bool is_narrow = brackets && std::abs(older.place / newer.place - 1) < 1e-3;
    if (std::abs(newer.excess) < closeness || is_narrow) return newer.place;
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
std::optional<Predicted> FieldCurves::at_fixed_magnetisation(Quantity quantity, double temperature,
                                                             double field) const {
  const double b = field / temperature;
  const std::optional<double> free_b = free_spin_field(temperature, b);
  if (!free_b) return std::nullopt;
  const FieldTerms ln_z = series_->at(terms_, *free_b, 4, 1);
  const MagnetisationPath path(ln_z);
  const FieldTerms terms = terms_of(quantity, *free_b, ln_z);
  const Estimate slope = resum(path.along(by_field(terms)), temperature, effort_).at(temperature);

  Coefficients minus_field = path.shift();
  minus_field[0] = *free_b;
  for (double& term : minus_field) term = -term;
  const double units = std::pow(temperature, temperature_power(quantity));
  Predicted sum = Observable{resum(minus_field, temperature, effort_), 0, b}.predict(temperature, effort_);
  const Estimate missing = sum.estimate;
  const double field_error =
      units * ((std::abs(slope.value) + slope.spread) * (missing.spread + missing.value * missing.value) +
               slope.spread * std::abs(missing.value));

  if (quantity == Quantity::magnetisation) {
    sum.scale(slope.value);
    sum.shift(static_cast<double>(terms[0][0]));
  } else {
    sum = Observable{resum(path.along(terms), temperature, effort_), temperature_power(quantity),
                     units * slope.value * missing.value}
              .predict(temperature, effort_);
  }
  // These approximants agree more closely than they are right. The factor is calibrated on exact spectra.
  constexpr double caution = 2;
  const double error = caution * (field_error + (quantity == Quantity::magnetisation ? 0 : sum.estimate.spread));
  sum.add_bias(error - sum.estimate.spread);
  return within_bounds(quantity, field, sum);
}

Predicted FieldCurves::best(Quantity quantity, double temperature, double field) const {
  Predicted first = at_fixed_b(quantity, temperature, field);
  if (field == 0 || !options_->approximants.empty() || first.is_within(effort_.enough)) return first;
  std::optional<Predicted> second = at_fixed_magnetisation(quantity, temperature, field);
  if (!second) return first;
  second->bare_series = first.bare_series;
  return better_of(std::move(first), std::move(*second));
}

Predicted FieldCurves::within_bounds(Quantity quantity, double field, Predicted sum) const {
  const double value = sum.estimate.value;
  sum.size = std::abs(value);
  if (is_an_energy(quantity)) {
    // An energy that starts above 0, as with a single-ion term, is no less certain where it changes sign.
    const double start = -static_cast<double>(series_->at(terms_, 0, 2)[1][0]) * blank_.energy;
    sum.size = std::max(sum.size, std::abs(value - start));
    return sum;
  }
  const bool is_moment = quantity == Quantity::magnetisation;
  const double along = is_moment && field < 0 ? -value : value;
  const double outside = std::max(-along, is_moment ? along - series_->mean_spin() : 0);
  if (outside > sum.estimate.spread) sum.add_bias(outside - sum.estimate.spread);
  return sum;
}

}  // namespace lcse
