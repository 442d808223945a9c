// Pade approximants in a variable that stays finite as T -> 0, so that they level off when cold:
//
//     u = tanh(arsinh(f x) / 2) = f x / (1 + sqrt(1 + (f x)^2)),      x = energy / T.
//
// It maps the plane of x, cut along the imaginary axis where quantum magnets have their singularities, onto a disc.
// The approximants of three values of f are pooled, so that their spread includes the choice of f.
#pragma once

#include "resummation/resummation.hpp"

namespace lcse {

/// The near-diagonal approximants of a series.
std::vector<Pade> near_diagonal_approximants(const Coefficients& series);

/// The mean of the middle half of the finite values, which is smoother than the median and as safe against strays.
/// The spread is the distance from it within which the share `covered` of the values lies.
Estimate central_mean(std::vector<double> values, double covered);

class BoundedSum {
 public:
  /// The series must have no leading power.
  explicit BoundedSum(const ScaledSeries& series);

  [[nodiscard]] Estimate at(double temperature) const;

 private:
  double energy_;
  std::vector<std::vector<Pade>> approximants_;  // for each f
};

}  // namespace lcse
