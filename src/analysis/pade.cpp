// The denominator of an approximant by Gaussian elimination, and roots by the Aberth-Ehrlich iteration.
#include "analysis/pade.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <optional>

namespace lcse {
namespace {

using Complex = std::complex<double>;

/// A pivot this small beside the entries that its column began with is rounding error.
constexpr double vanishing_pivot = 1e-14;

/// The q with q_0 = 1 for which q * series has no terms of orders L + 1 to L + M, or nothing if it is not unique.
std::optional<Coefficients> denominator_of(const Coefficients& series, Degrees degrees) {
  const int size = degrees.denominator;
  std::array<std::array<double, limits::order + 1>, limits::order> storage;
  std::array<double*, limits::order> rows{};
  std::array<double, limits::order> largest{};
  for (int i = 0; i < size; ++i) {
    rows[i] = storage[i].data();
    for (int j = 0; j < size; ++j) {
      const int n = degrees.numerator + i - j;
      rows[i][j] = n < 0 ? 0 : series[n];
      largest[j] = std::max(largest[j], std::abs(rows[i][j]));
    }
    rows[i][size] = -series[degrees.numerator + i + 1];
  }
  for (int j = 0; j < size; ++j) {
    for (int i = j + 1; i < size; ++i) {
      if (std::abs(rows[i][j]) > std::abs(rows[j][j])) std::swap(rows[i], rows[j]);
    }
    if (!(std::abs(rows[j][j]) > vanishing_pivot * largest[j])) return std::nullopt;
    for (int i = j + 1; i < size; ++i) {
      const double factor = rows[i][j] / rows[j][j];
      for (int k = j + 1; k <= size; ++k) rows[i][k] -= factor * rows[j][k];
    }
  }
  Coefficients q(size + 1, 1.0);
  for (int j = size - 1; j >= 0; --j) {
    double sum = rows[j][size];
    for (int k = j + 1; k < size; ++k) sum -= rows[j][k] * q[k + 1];
    q[j + 1] = sum / rows[j][j];
  }
  return q;
}

/// Several times quicker than the library's division, which guards against overflow.
Complex inverse(Complex z) { return std::conj(z) * (1 / std::norm(z)); }

/// Newton's step towards root `k`, repelled by the other roots.
Complex aberth_step(const Coefficients& polynomial, const Roots& roots, std::size_t k) {
  Complex value = 0;
  Complex slope = 0;
  for (std::size_t n = polynomial.size(); n-- > 0;) {
    slope = slope * roots[k] + value;
    value = value * roots[k] + polynomial[n];
  }
  Complex repulsion = 0;
  for (std::size_t j = 0; j < roots.size(); ++j) {
    if (j != k) repulsion += inverse(roots[k] - roots[j]);
  }
  return value * inverse(slope - value * repulsion);
}

}  // namespace

Roots roots_of(Coefficients polynomial) {
  while (!polynomial.empty() && polynomial.back() == 0) polynomial.pop_back();
  Roots roots;
  if (polynomial.size() < 2) return roots;
  const int degree = static_cast<int>(polynomial.size()) - 1;
  // The start is a spiral around the geometric mean of the roots, which shares no symmetry with a real polynomial.
  const double mean = std::pow(std::abs(polynomial.front() / polynomial.back()), 1.0 / degree);
  const Complex turn = std::polar(1.02, 2 * std::numbers::pi / degree);
  roots.push_back(std::clamp(mean, 1e-3, 1e3) * Complex(0.8, 0.35));
  while (static_cast<int>(roots.size()) < degree) roots.push_back(roots.back() * turn);

  std::array<bool, limits::order> settled{};
  for (int sweep = 0, moving = degree; sweep < 60 && moving > 0; ++sweep) {
    for (int k = 0; k < degree; ++k) {
      if (settled[k]) continue;
      const Complex step = aberth_step(polynomial, roots, k);
      if (std::isfinite(std::norm(step))) roots[k] -= step;
      // Convergence is cubic, so a step of 1e-5 leaves only rounding error.
      settled[k] = !(std::norm(step) > 1e-10 * std::norm(roots[k]));
      if (settled[k]) --moving;
    }
  }
  return roots;
}

Pade::Pade(const Coefficients& series, Degrees degrees) {
  std::optional<Coefficients> q = denominator_of(series, degrees);
  while (!q) {
    degrees = {std::max(degrees.numerator - 1, 0), degrees.denominator - 1};
    q = denominator_of(series, degrees);
  }
  denominator = *q;
  numerator.assign(degrees.numerator + 1, 0.0);
  for (int n = 0; n <= degrees.numerator; ++n) {
    for (int j = 0; j <= std::min(n, degrees.denominator); ++j) numerator[n] += denominator[j] * series[n - j];
  }
}

}  // namespace lcse
