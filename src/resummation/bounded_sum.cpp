#include "resummation/bounded_sum.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "resummation/power_series.hpp"

namespace lcse {
namespace {

/// The values of f. The error of S(k) for the spin-1/2 chain and square lattice is flat over this range.
constexpr std::array inverse_cut_distances{0.375, 0.49, 0.6};

}  // namespace

std::vector<Pade> near_diagonal_approximants(const Coefficients& series) {
  const std::vector<Degrees> wanted = near_diagonal(static_cast<int>(series.size()) - 1);
  std::vector<Pade> all;
  all.reserve(wanted.size());
  for (const Degrees degrees : wanted) all.emplace_back(series, degrees);
  return all;
}

Estimate central_mean(std::vector<double> values, double covered) {
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  if (values.empty()) return {0, infinity};
  std::ranges::sort(values);
  const auto count = std::ssize(values);
  const auto outer = count / 4;
  const double mean =
      std::accumulate(values.begin() + outer, values.end() - outer, 0.0) / static_cast<double>(count - 2 * outer);
  for (double& value : values) value = std::abs(value - mean);
  const auto last = values.begin() + static_cast<std::ptrdiff_t>(covered * static_cast<double>(count));
  std::ranges::nth_element(values, last);
  return {mean, *last};
}

BoundedSum::BoundedSum(const ScaledSeries& series) : energy_(series.energy) {
  Coefficients inverse(series.coefficients.size(), 0.0);  // f x = 2 u / (1 - u^2)
  for (std::size_t n = 1; n < inverse.size(); n += 2) inverse[n] = 2;
  for (const double f : inverse_cut_distances) {
    const Coefficients in_u = power_series::composed(power_series::stretched(series.coefficients, 1 / f), inverse);
    approximants_.push_back(near_diagonal_approximants(in_u));
  }
}

Estimate BoundedSum::at(double temperature) const {
  std::vector<double> values;
  values.reserve(approximants_.size() * approximants_.front().size());
  for (std::size_t i = 0; i < approximants_.size(); ++i) {
    const double scaled = inverse_cut_distances[i] * energy_ / temperature;
    const double u = scaled / (1 + std::hypot(1, scaled));
    for (const Pade& approximant : approximants_[i]) values.push_back(approximant(u));
  }
  return central_mean(std::move(values), 0.75);
}

}  // namespace lcse
