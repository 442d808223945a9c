// Screens the approximants of a series and takes their median.
#include "resummation/resummation.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <cmath>

namespace lcse {
namespace {

using Values = boost::container::small_vector<double, 16>;

/// A pole spoils the values some way before it is reached.
constexpr double pole_margin = 0.95;

}  // namespace

Estimate median_and_spread(std::span<double> values) {
  if (values.empty()) return {0, infinity};
  std::sort(values.begin(), values.end());
  const double median = (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
  std::size_t low = 0;
  std::size_t high = values.size() - 1;
  for (std::size_t dropped = 0; dropped < values.size() / 4; ++dropped) {
    if (median - values[low] > values[high] - median) {
      ++low;
    } else {
      --high;
    }
  }
  return {median, std::max(median - values[low], values[high] - median)};
}

std::vector<Degrees> near_diagonal(int order, int distance) {
  std::vector<Degrees> all;
  all.reserve(2 * distance + 1);
  for (int sum = order; sum >= std::max(order - 1, 0); --sum) {
    for (int numerator = 0; numerator <= sum; ++numerator) {
      if (std::abs(2 * numerator - sum) <= distance) all.push_back({numerator, sum - numerator});
    }
  }
  return all;
}

Approximant::Approximant(const ScaledSeries& series, Degrees wanted)
    : degrees(wanted), pade(series.coefficients, wanted) {}

void Approximant::screen(const ScaledSeries& series, double pair_distance) {
  const Roots poles = roots_of(pade.denominator);
  if (poles.empty()) return;
  const Roots zeros = roots_of(pade.numerator);
  for (const std::complex<double>& pole : poles) {
    const bool paired = std::ranges::any_of(zeros, [&](const std::complex<double>& zero) {
      return std::norm((zero - pole) * series.pair_unit) < pair_distance * pair_distance;
    });
    defective = defective || paired;
    if (!is_real(pole) || pole.real() <= 0) continue;
    first_pole = std::min(first_pole, pole_margin * pole.real());
    if (!paired) first_lone_pole = std::min(first_lone_pole, pole_margin * pole.real());
  }
}

Resummation::Resummation(const ScaledSeries& series, const PadeOptions& options, Screening screening)
    : series_(series) {
  const std::vector<Degrees> wanted = options.approximants.empty()
                                          ? near_diagonal(static_cast<int>(series.coefficients.size()) - 1)
                                          : options.approximants;
  approximants_.reserve(wanted.size());
  for (const Degrees degrees : wanted) {
    approximants_.emplace_back(series, degrees);
    if (screening == Screening::on) approximants_.back().screen(series, options.pair_distance);
  }
}

double Resummation::leading_factor(double x) const {
  double factor = 1;
  for (int n = 0; n < series_.leading_power; ++n) factor *= x;
  return factor;
}

Estimate Resummation::at(double temperature) const {
  const double x = series_.energy / temperature;
  Values values;
  const auto enough_with = [&](auto admits) {
    values.clear();
    for (const Approximant& approximant : approximants_) {
      if (!admits(approximant)) continue;
      const double value = approximant.pade(x);
      if (std::isfinite(value)) values.push_back(value);
    }
    return values.size() >= std::min<std::size_t>(4, (approximants_.size() + 1) / 2);
  };
  // A few survivors can agree by chance, so the filter is relaxed until enough pass.
  const bool before_poles = enough_with([&](const Approximant& one) { return one.sound_at(x); }) ||
                            enough_with([&](const Approximant& one) { return x < one.first_lone_pole; });
  if (!before_poles) enough_with([](const Approximant&) { return true; });

  Estimate estimate = median_and_spread({values.data(), values.size()});
  // Past a pole that they share, as below a ferromagnet's transition, approximants agree and are all wrong.
  if (!before_poles) estimate.spread = std::max(estimate.spread, std::abs(estimate.value));
  // One or two terms give too few approximants to disagree, and the next term is a better measure.
  if (const auto terms = static_cast<int>(series_.coefficients.size()); terms <= 2) {
    estimate.spread = std::max(estimate.spread, std::abs(estimate.value) * std::pow(x, terms));
  }
  return {leading_factor(x) * estimate.value, leading_factor(x) * estimate.spread};
}

double Resummation::value_of(const Approximant& approximant, double temperature) const {
  const double x = series_.energy / temperature;
  return leading_factor(x) * approximant.pade(x);
}

double Resummation::bare_series_at(double temperature) const {
  const double x = series_.energy / temperature;
  return leading_factor(x) * polynomial_at(series_.coefficients, x);
}

double Resummation::trusted_temperature(double tolerance) const {
  return lowest_trusted_temperature(series_.energy, false, [&](double temperature) {
    const Estimate estimate = at(temperature);
    return !(estimate.spread > tolerance * std::abs(estimate.value));
  });
}

double lowest_trusted_temperature(double energy, bool is_slow, const std::function<bool(double)>& is_trusted) {
  const double fine_step = std::pow(10.0, -1.0 / 200);
  for (double temperature = 1e4 * energy; temperature > 1e-3 * energy;) {
    const double colder = temperature * (!is_slow ? fine_step : temperature > 10 * energy ? 0.8 : 0.97);
    if (!is_trusted(colder)) return temperature;
    temperature = colder;
  }
  return 0;
}

}  // namespace lcse
