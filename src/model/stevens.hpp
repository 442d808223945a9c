// The Stevens operators O_k^q of one spin, as Hutchings normalises them (Solid State Physics 16, 227, 1964).
//
// Each is a harmonic polynomial with whole coefficients, in which x, y and z stand for Sx, Sy and Sz, averaged over all
// orders of the factors:
//
//   O20 = 3 z^2 - r^2,   O21 = z x,   O22 = x^2 - y^2,   O2-2 = 2 x y,   O43 = z (x^3 - 3 x y^2).
//
// A negative q is the sine kind. Rank 1 is the spin itself: O11 = Sx, O1-1 = Sy and O10 = Sz.
#pragma once

#include <array>
#include <complex>
#include <map>
#include <string>
#include <vector>

#include "model/matrix.hpp"

namespace lcse {

struct Stevens {
  int rank = 0;  ///< k: 1, 2, 4 or 6
  int q = 0;     ///< from -k to k

  /// Sx, Sy or Sz for 0, 1 or 2.
  static Stevens along(int axis) { return {1, std::array{1, -1, 0}.at(axis)}; }
  /// Its key in a job: "x", "y" or "z" for rank 1, and otherwise "B20", "B4-3", ...
  [[nodiscard]] std::string key() const;
  auto operator<=>(const Stevens&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

/// A sum of Stevens operators, each times a sum of couplings. It holds no zeros.
using StevensTerms = std::map<Stevens, LinearForm>;

/// Sx, Sy and Sz.
std::vector<Stevens> linear_operators();
/// Those of rank 2, 4 and 6, each rank with q = 0, 1, -1, 2, -2, ...
std::vector<Stevens> crystal_field_operators();

/// The terms of rank 1, and all others: the keys `linear` and `crystal_field` of a job.
StevensTerms linear_part(StevensTerms terms);
StevensTerms crystal_field_part(StevensTerms terms);

/// "{B20: B20, B4-3: -C43}"
std::string to_text(const StevensTerms& terms, const std::vector<std::string>& names);

/// The matrix [row][column] between the states m = S, S - 1, ..., -S. It is real for q >= 0 and imaginary for q < 0,
/// and zero if the rank is above 2S.
std::vector<std::vector<std::complex<double>>> stevens_matrix(Stevens which, int twice_spin);

/// The same terms on a site that the rotation or mirror R (by rows) has turned: S becomes det(R) R^T S. The
/// polynomials have whole coefficients, so the result needs no numbers beyond those of R, and is exact. If the first
/// two columns of R are both c times too long, each O_k^q of `terms` counts c^|q| times.
StevensTerms rotated(const StevensTerms& terms, const std::array<std::array<Surd, 3>, 3>& rotation);

}  // namespace lcse
