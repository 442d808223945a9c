// Symmetric systems by Eigen's pivoted Cholesky decomposition.
#include "resummation/linear.hpp"

#include <Eigen/Cholesky>

namespace lcse {

Vectors gram_matrix(const Vectors& vectors) {
  Vectors matrix(vectors.size(), Vector(vectors.size()));
  for (std::size_t i = 0; i < vectors.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) matrix[i][j] = matrix[j][i] = dot(vectors[i], vectors[j]);
  }
  return matrix;
}

Vector solve_symmetric(const Vectors& matrix, const Vector& right_side) {
  const auto size = static_cast<int>(matrix.size());
  if (size == 0) return {};
  Eigen::MatrixXd lifted(size, size);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) lifted(i, j) = matrix[i][j];
    lifted(i, i) *= 1 + 1e-13;  // keeps a singular matrix positive despite rounding
  }
  Vector solution(size);
  Eigen::VectorXd::Map(solution.data(), size) = lifted.ldlt().solve(Eigen::VectorXd::Map(right_side.data(), size));
  return solution;
}

Vectors invert_symmetric(const Vectors& matrix) {
  Vectors inverse;
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    Vector unit(matrix.size(), 0.0);
    unit[i] = 1;
    inverse.push_back(solve_symmetric(matrix, unit));
  }
  return inverse;
}

Vector least_squares(const Vectors& columns, const Vector& target) {
  Vector projections;
  for (const Vector& column : columns) projections.push_back(dot(column, target));
  return solve_symmetric(gram_matrix(columns), projections);
}

}  // namespace lcse
