// Pade approximants of a power series, and their zeros and poles.
#pragma once

#include <boost/container/static_vector.hpp>
#include <complex>
#include <optional>

#include "support/limits.hpp"

namespace lcse {

/// The coefficients of a polynomial in one variable, lowest power first.
using Coefficients = boost::container::static_vector<double, limits::order + 1>;
using Roots = boost::container::static_vector<std::complex<double>, limits::order>;

inline double polynomial_at(const Coefficients& coefficients, double x) {
  double sum = 0;
  for (std::size_t n = coefficients.size(); n-- > 0;) sum = sum * x + coefficients[n];
  return sum;
}

/// All complex roots. Leading coefficients that are zero are ignored.
Roots roots_of(Coefficients polynomial);

/// Whether a root counts as real. A complex pair this close to the axis spoils the values as a real pole does.
inline bool is_real(std::complex<double> root) { return std::abs(root.imag()) < 1e-4 * std::abs(root.real()); }

/// [L,M]: the degrees of the numerator and the denominator.
struct Degrees {
  int numerator = 0;
  int denominator = 0;

  bool operator==(const Degrees&) const = default;
};

struct Pade {
  /// The series needs L + M + 1 terms. Where the linear system is singular, as for a series that is even or exactly
  /// rational, both degrees are lowered until it is not: that gives the same function without the common factor.
  Pade(const Coefficients& series, Degrees degrees);

  [[nodiscard]] double operator()(double x) const {
    return polynomial_at(numerator, x) / polynomial_at(denominator, x);
  }

  Coefficients numerator;
  Coefficients denominator;
};

/// The first pole on the positive axis that no zero all but cancels.
std::optional<double> physical_pole(const Pade& approximant);

}  // namespace lcse
