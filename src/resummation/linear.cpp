// Least squares by Eigen's pivoted QR decomposition, and symmetric systems by its pivoted Cholesky decomposition.
#include "resummation/linear.hpp"

#include <Eigen/Cholesky>
#include <Eigen/QR>
#include <cmath>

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

// Columns are scaled to length 1, so that the rank does not depend on their units.
Vector least_squares(const Vectors& columns, const Vector& target) {
  Vector factors(columns.size(), 0.0);
  if (columns.empty() || target.empty()) return factors;
  Eigen::MatrixXd matrix(target.size(), columns.size());
  for (int j = 0; j < matrix.cols(); ++j) {
    const double length = std::sqrt(dot(columns[j], columns[j]));
    factors[j] = length > 0 ? 1 / length : 0;
    matrix.col(j) = factors[j] * Eigen::VectorXd::Map(columns[j].data(), matrix.rows());
  }
  const Eigen::ColPivHouseholderQR<Eigen::Ref<Eigen::MatrixXd>> qr(matrix);
  if (qr.maxPivot() == 0) return factors;
  const Eigen::VectorXd solution = qr.solve(Eigen::VectorXd::Map(target.data(), matrix.rows()));
  for (int j = 0; j < matrix.cols(); ++j) factors[j] *= solution(j);
  return factors;
}

}  // namespace lcse
