#include "resummation/power_series.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace lcse::power_series {

Coefficients product(const Coefficients& a, const Coefficients& b) {
  Coefficients result(std::min(a.size(), b.size()), 0.0);
  for (std::size_t n = 0; n < result.size(); ++n) {
    for (std::size_t k = 0; k <= n; ++k) result[n] += a[k] * b[n - k];
  }
  return result;
}

// r = a^p obeys a r' = p a' r, which gives one term after another.
Coefficients power(const Coefficients& a, double exponent) {
  Coefficients result(a.size(), 0.0);
  result[0] = std::pow(a[0], exponent);
  for (int n = 1; n < std::ssize(a); ++n) {
    for (int k = 1; k <= n; ++k) result[n] += (exponent * k - (n - k)) * a[k] * result[n - k];
    result[n] /= n * a[0];
  }
  return result;
}

Coefficients composed(const Coefficients& a, const Coefficients& b) {
  Coefficients result(std::min(a.size(), b.size()), 0.0);
  for (std::size_t n = result.size(); n-- > 0;) {
    result = product(result, b);
    result[0] += a[n];
  }
  return result;
}

// Lagrange's formula: term n is that of x^(n-1) in (x / a(x))^n, divided by n.
Coefficients reverted(const Coefficients& a) {
  Coefficients result(a.size(), 0.0);
  for (int n = 1; n < std::ssize(a); ++n) result[n] = power(lowered(a), -n)[n - 1] / n;
  return result;
}

Coefficients derivative(const Coefficients& a) {
  Coefficients result;
  for (int n = 1; n < std::ssize(a); ++n) result.push_back(n * a[n]);
  return result;
}

Coefficients stretched(Coefficients a, double factor) {
  double scale = 1;
  for (double& term : a) {
    term *= scale;
    scale *= factor;
  }
  return a;
}

Coefficients partial_sums(Coefficients a) {
  std::partial_sum(a.begin(), a.end(), a.begin());
  return a;
}

}  // namespace lcse::power_series
