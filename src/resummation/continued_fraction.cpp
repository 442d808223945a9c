#include "resummation/continued_fraction.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "resummation/power_series.hpp"

namespace lcse {

// Viskovatov's algorithm. If the fraction is P(y) / Q(y) in y = 1 / z^2, with P(0) = Q(0) = 1, then that without its
// first level is R / P, where P - Q = delta y R.
std::vector<Coefficients> levels_from_moments(const std::vector<Coefficients>& moments) {
  std::vector<Coefficients> levels;
  std::vector<Coefficients> rest = moments;
  std::vector<Coefficients> denominator(moments.size(), Coefficients(moments.front().size()));
  for (double size = 0; !rest.empty() && rest.front().front() > 1e-9 * size;) {
    if (rest.size() < moments.size()) levels.push_back(rest.front());
    const Coefficients reciprocal = power_series::power(rest.front(), -1);
    std::vector<Coefficients> numerator(rest.size());
    std::ranges::transform(rest, numerator.begin(),
                           [&](const auto& c) { return power_series::product(c, reciprocal); });
    rest.assign(numerator.begin() + 1, numerator.end());
    size = rest.empty() ? 0 : std::abs(rest.front().front());
    for (std::size_t l = 0; l < rest.size(); ++l) {
      for (std::size_t n = 0; n < rest[l].size(); ++n) rest[l][n] -= denominator[l + 1][n];
    }
    denominator = std::move(numerator);
  }
  return levels;
}

// Far down, the levels are replaced by a constant, whose fraction is a square root. Taking the value halfway to the
// next level leaves ripples of about 1e-5.
ContinuedFraction::ContinuedFraction(Vector levels, double growth) : levels_(std::move(levels)) {
  constexpr std::size_t written_out = 64;
  const auto known = static_cast<double>(levels_.size());
  const double last_two = levels_.back() + (known > 1 ? levels_[levels_.size() - 2] : 0);
  const double slope = last_two / (std::pow(known, growth) + std::pow(known - 1, growth));
  while (levels_.size() < written_out) levels_.push_back(slope * std::pow(levels_.size() + 1, growth));
  last_ = slope * std::pow(written_out + 0.5, growth);
}

double ContinuedFraction::operator()(double omega) const {
  if (omega * omega >= 4 * last_) return 0;
  // The fraction is real - i * imaginary. In this form the imaginary part stays accurate far out in the tails.
  double real = omega / (2 * last_);
  double imaginary = std::sqrt(4 * last_ - omega * omega) / (2 * last_);
  for (auto level = levels_.rbegin(); level != levels_.rend(); ++level) {
    real = omega - *level * real;
    imaginary *= *level;
    const double scale = 1 / (real * real + imaginary * imaginary);
    real *= scale;
    imaginary *= scale;
  }
  return imaginary / std::numbers::pi;
}

}  // namespace lcse
