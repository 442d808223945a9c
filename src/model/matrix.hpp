// The 3 x 3 matrices of a spin Hamiltonian: anisotropic exchange, single-ion terms and g tensors.
#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include <span>
#include "algebra/polynomial.hpp"

namespace lcse {

/// rational + root3 * sqrt(3). Rotations by 60 or 120 degrees about a hexagonal axis need no other numbers.
struct Surd {
  Rational rational = 0;
  Rational root3 = 0;

  [[nodiscard]] bool is_zero() const { return rational == 0 && root3 == 0; }
  [[nodiscard]] double value() const;
  friend Surd operator+(const Surd& a, const Surd& b) { return {a.rational + b.rational, a.root3 + b.root3}; }
  friend Surd operator*(const Surd& a, const Surd& b) {
    return {a.rational * b.rational + 3 * a.root3 * b.root3, a.rational * b.root3 + a.root3 * b.rational};
  }
  bool operator==(const Surd&) const = default;
};

/// A sum of multiples of names, such as J + K/2: the factor of each name, by its number. It holds no zeros.
using LinearForm = std::map<int, Surd>;

/// Stands in a LinearForm for the number 1, as in g = 2.
inline constexpr int no_name = -1;

/// form += factor * name
void add_multiple(LinearForm& form, int name, const Surd& factor);

/// With values[i] for name i.
double value_of(const LinearForm& form, std::span<const double> values);

/// matrix[a][b], with the Cartesian axes x, y, z as 0, 1, 2.
using Matrix = std::array<std::array<LinearForm, 3>, 3>;

/// `form` times the unit matrix.
Matrix isotropic_matrix(const LinearForm& form);
Matrix transposed(const Matrix& matrix);
bool is_isotropic(const Matrix& matrix);
/// Whether rotations about z leave it as it is, so that the term conserves the total Sz.
bool is_axial(const Matrix& matrix);

/// "xx", "xy", ...
std::string entry_name(int row, int column);
/// "J + 1/2*K - 1/2*sqrt(3)*G", or "0". Terms are sorted by name, so the text does not depend on their numbers.
std::string to_text(const LinearForm& form, const std::vector<std::string>& names);
/// "{xx: J, yy: J, zz: J + K}"
std::string to_text(const Matrix& matrix, const std::vector<std::string>& names);

}  // namespace lcse
