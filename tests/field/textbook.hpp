// ln Z in a field by the textbook method, which shares nothing with the program: spin matrices on every connected
// cluster of bonds, and subtraction of its subclusters.
//
// Couplings and field have numerical values modulo a prime. Two different polynomials agree at a random such point with
// a chance of about 1e-8.
#pragma once

#include <cstdint>
#include <vector>

#include "model/results.hpp"

namespace lcse::test {

/// A number modulo a prime in which -1 and 3 are squares.
struct Residue {
  static constexpr std::uint64_t prime = 2013265921;
  std::uint64_t value = 0;

  static Residue of(const Rational& number);
  [[nodiscard]] Residue power(std::uint64_t exponent) const;
  friend Residue operator+(Residue a, Residue b) { return {(a.value + b.value) % prime}; }
  friend Residue operator-(Residue a, Residue b) { return {(a.value + prime - b.value) % prime}; }
  friend Residue operator*(Residue a, Residue b) { return {a.value * b.value % prime}; }
  friend Residue operator/(Residue a, Residue b) { return a * b.power(prime - 2); }
};

struct FieldPoint {
  std::vector<Residue> couplings;
  Residue half_field;  ///< exp(beta h / 2)
};

/// The coefficients of beta^0 ... beta^order in ln Z / N at fixed beta h, less the value for free spins.
std::vector<std::uint64_t> textbook_series(const Model& model, const FieldPoint& point, int order);

/// The same from a series `field`, whose variables are taken by their stated meanings.
std::vector<std::uint64_t> series_at(const Series& series, const FieldPoint& point);

}  // namespace lcse::test
