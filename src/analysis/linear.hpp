// The little linear algebra that the analysis needs, on plain vectors.
#pragma once

#include <numeric>
#include <vector>

namespace lcse {

using Vector = std::vector<double>;
using Vectors = std::vector<Vector>;

inline double dot(const Vector& a, const Vector& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

/// a += factor * b
inline void add_scaled(Vector& a, double factor, const Vector& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] += factor * b[i];
}

/// The matrix of all dot products.
Vectors gram_matrix(const Vectors& vectors);

/// Solves a symmetric system with no negative eigenvalue. An unknown whose row is zero comes out as zero.
Vector solve_symmetric(const Vectors& matrix, const Vector& right_side);

/// The inverse of such a matrix. It is very large along directions in which the matrix is singular.
Vectors invert_symmetric(const Vectors& matrix);

/// The factors for which the sum of the columns comes closest to the target.
Vector least_squares(const Vectors& columns, const Vector& target);

}  // namespace lcse
