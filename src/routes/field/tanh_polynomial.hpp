// Weights in a field: integer polynomials in t = tanh(beta h / 2), with only even or only odd powers.
#pragma once

#include <boost/container/small_vector.hpp>
#include <string>
#include <string_view>

#include "algebra/integer.hpp"

namespace lcse::field {

/// c_0 + c_1 t^2 + c_2 t^4 + ..., and that times t if it is odd. Without coefficients it is 0.
struct TanhPolynomial {  // NOLINT(bugprone-exception-escape): moving a small_vector of the same size allocates nothing
  boost::container::small_vector<Integer, 8> coefficients{};
  bool odd = false;

  /// t^power
  static TanhPolynomial monomial(int power);
  [[nodiscard]] int power_at(std::size_t index) const { return 2 * static_cast<int>(index) + (odd ? 1 : 0); }
  [[nodiscard]] bool is_zero() const { return coefficients.empty(); }

  /// *this += factor * other. Both must be even or both odd, unless one is 0.
  void add(const TanhPolynomial& other, const Integer& factor);
  /// *this += a * b, with the same condition.
  void add_product(const TanhPolynomial& a, const TanhPolynomial& b);
  friend TanhPolynomial operator*(const TanhPolynomial& a, const TanhPolynomial& b);
  /// *this *= 1 - t^2
  void multiply_by_sech_squared();

  /// Appends the stored form: two bytes for 2 * (number of coefficients) + odd, then the coefficients.
  void append_to(std::string& bytes) const;
  static TanhPolynomial take_from(std::string_view& bytes);
};

}  // namespace lcse::field
