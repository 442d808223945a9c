// From the Fourier coefficients g_l of a correlator (see routes/correlations/timed_moments.hpp) to its value at equal
// times.
//
// The sum of 1 / (i nu)^(2l) over the Matsubara frequencies nu = 2 pi m, m != 0, is -B_2l / (2l)!, with the Bernoulli
// numbers B. So the correlator at equal times is  g_0 + g_1 / 12 - g_2 / 720 + g_3 / 30240 - ...
#pragma once

#include <span>
#include <vector>

#include "algebra/integer.hpp"
#include "algebra/polynomial.hpp"

namespace lcse {

/// B_2l / (2l)!, which is the coefficient of y^2l in (y / 2) coth(y / 2), for 2l up to limits::order.
const Rational& bernoulli_weight(int l);

/// The sum over the non-zero frequencies, for weights of one order. Their denominators make it an integer.
class FrequencySum {
 public:
  explicit FrequencySum(int order);
  /// Takes g_1, g_2, ...
  [[nodiscard]] Integer operator()(std::span<const Integer> g) const;

 private:
  std::vector<Integer> numerators_;
  Integer denominator_;
};

}  // namespace lcse
