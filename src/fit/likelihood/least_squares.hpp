// Generalised linear least squares: correlated errors, and unknowns with priors and bounds.
#pragma once

#include <span>

#include "fit/problem.hpp"

namespace lcse {

/// With the covariance written as L L^T, the entries of L^-1 r are independent and have variance 1. L is triangular, so
/// the same L serves the first few entries alone.
class Whitening {
 public:
  /// Only the lower triangle is read.
  explicit Whitening(const Vectors& covariance);
  /// For independent errors.
  explicit Whitening(Vector errors) : diagonal_(std::move(errors)) {}

  void apply(Vector& entries) const;
  /// Of the covariance of the first entries.
  [[nodiscard]] double log_determinant(std::size_t entries) const;

 private:
  Vector diagonal_;
  Vector below_;  // row by row
};

struct LinearFit {
  Vector values;
  Vector residuals;  ///< target less model, and then one for the prior of each unknown
  /// Occam's factor: ln(variance before the data / variance after them), summed over the unknowns that have a prior.
  double occam = 0;
  Vectors covariance{};  ///< if it was asked for. A bound does not reduce it.
};

/// A column may be empty if its unknown is held at 0. An unknown that leaves its range is held at the end of it.
LinearFit fit_linear(const Vectors& columns, const Vector& target, const std::vector<Prior>& priors,
                     bool with_covariance = false);

inline double sum_of_squares(std::span<const double> values) {
  return std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
}

}  // namespace lcse
