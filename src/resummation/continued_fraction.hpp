// An even spectrum from its first moments c_l, the integrals of omega^2l times it (Mori's continued fraction):
//
//     spectrum(omega) = -(c_0 / pi) Im 1 / (z - delta_1 / (z - delta_2 / (z - ...))),     z = omega + i0.
//
// The moments up to c_n fix delta_1 to delta_n. Whatever positive values follow, the spectrum has those moments and is
// nowhere negative. A Gaussian has delta_n = n delta_1, and 1 / cosh has delta_n = n^2 delta_1.
#pragma once

#include <vector>

#include "resummation/linear.hpp"
#include "resummation/pade.hpp"

namespace lcse {

/// delta_1, delta_2, ... from c_0, c_1, ..., all as power series. They end before the first that does not start
/// positive.
std::vector<Coefficients> levels_from_moments(const std::vector<Coefficients>& moments);

class ContinuedFraction {
 public:
  /// Takes one level or more. The others are taken to grow as n^growth, through the mean of the last two.
  ContinuedFraction(Vector levels, double growth);
  /// The spectrum with c_0 = 1.
  [[nodiscard]] double operator()(double omega) const;

 private:
  Vector levels_;
  double last_;  // stands for all after them
};

}  // namespace lcse
