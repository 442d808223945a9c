// Real vectors of any length: positions, wave vectors, and the parameters of a fit.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace lcse {

using Vector = std::vector<double>;
using Vectors = std::vector<Vector>;

inline double dot(const Vector& a, const Vector& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }
inline double norm(const Vector& a) { return std::sqrt(dot(a, a)); }

/// sum += factor * a, as far as the shorter of the two goes.
inline void add_scaled(Vector& sum, double factor, const Vector& a) {
  for (std::size_t i = 0; i < std::min(sum.size(), a.size()); ++i) sum[i] += factor * a[i];
}

}  // namespace lcse
