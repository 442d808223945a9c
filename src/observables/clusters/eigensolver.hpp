// Dense linear algebra for the clusters: LAPACK if the machine has it, and otherwise Eigen, which is much slower.
#pragma once

#include <Eigen/Core>

namespace lcse {

/// The eigenvalues of a Hermitian matrix, rising. With `vectors` its columns become the eigenvectors; without, it is
/// overwritten. Throws Error if they cannot be found.
Eigen::VectorXd diagonalise(Eigen::MatrixXd& matrix, bool vectors);
Eigen::VectorXd diagonalise(Eigen::MatrixXcd& matrix, bool vectors);

/// The adjoint of `left`, times `right`.
Eigen::MatrixXd adjoint_product(const Eigen::MatrixXd& left, const Eigen::MatrixXd& right);
Eigen::MatrixXcd adjoint_product(const Eigen::MatrixXcd& left, const Eigen::MatrixXcd& right);

/// The first call loads it and changes the environment, so it should come before other threads start.
bool has_lapack();

}  // namespace lcse
