// The little linear algebra that the analysis needs, on plain vectors.
#pragma once

#include "algebra/vectors.hpp"

namespace lcse {

/// The matrix of all dot products.
Vectors gram_matrix(const Vectors& vectors);

/// Solves a symmetric system with no negative eigenvalue. An unknown whose row is zero comes out as zero.
Vector solve_symmetric(const Vectors& matrix, const Vector& right_side);

/// The inverse of such a matrix. It is very large along directions in which the matrix is singular.
Vectors invert_symmetric(const Vectors& matrix);

/// The factors for which the sum of the columns comes closest to the target.
Vector least_squares(const Vectors& columns, const Vector& target);

}  // namespace lcse
