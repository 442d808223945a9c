// Exact power series in one variable, for comparing with published ones.
#pragma once

#include <vector>

#include "algebra/polynomial.hpp"

namespace lcse::test {

using Taylor = std::vector<Rational>;

/// To the length of `a`.
inline Taylor times(const Taylor& a, const Taylor& b) {
  Taylor product(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; i + j < a.size(); ++j) product[i + j] += a[i] * b[j];
  }
  return product;
}

/// tanh(rate * x) to this order, from t' = rate * (1 - t^2).
inline Taylor tanh_series(int order, const Rational& rate = 1) {
  Taylor t(order + 1);
  for (int n = 0; n < order; ++n) t[n + 1] = rate * ((n == 0 ? 1 : 0) - times(t, t)[n]) / (n + 1);
  return t;
}

}  // namespace lcse::test
