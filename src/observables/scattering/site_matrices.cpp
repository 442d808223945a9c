#include "observables/scattering/site_matrices.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

namespace lcse {

SiteMatrix matrix_of(const PairClasses& pairs, const PairClasses::Phases& phases, const Vector& values) {
  SiteMatrix matrix = SiteMatrix::Zero(pairs.sites(), pairs.sites());
  for (std::size_t i = 0; i < phases.size() && pairs.sets()[i].of_class < values.size(); ++i) {
    const PairClasses::Set& set = pairs.sets()[i];
    const std::complex<double> entry = values[set.of_class] * phases[i];
    matrix(set.from, set.to) += entry;
    matrix(set.to, set.from) += std::conj(entry);
  }
  return matrix;
}

void add_class_means(const PairClasses& pairs, const PairClasses::Phases& phases, const SiteMatrix& matrix,
                     double weight, Vector& means) {
  for (std::size_t i = 0; i < phases.size() && pairs.sets()[i].of_class < means.size(); ++i) {
    const PairClasses::Set& set = pairs.sets()[i];
    const std::complex<double> entry = matrix(set.from, set.to);
    means[set.of_class] += weight * (entry.real() * phases[i].real() + entry.imag() * phases[i].imag()) /
                           pairs.classes()[set.of_class].size;
  }
}

Eigensystem eigensystem_of(const SiteMatrix& matrix) {
  const Eigen::SelfAdjointEigenSolver<SiteMatrix> solver(matrix);
  return {solver.eigenvalues(), solver.eigenvectors()};
}

Eigen::VectorXd Modes::quantum_factors() const {
  return squares.unaryExpr([](double square) {
    const double half = std::sqrt(square) / 2;
    return half < 1e-8 ? 1 : half / std::tanh(half);
  });
}

SiteMatrix Modes::weighted(const Eigen::VectorXd& factors) const {
  const SiteMatrix scaled = vectors * factors.asDiagonal();
  return scaled.lazyProduct(vectors.adjoint());
}

// With K = L L^+ and L^+ M L = U w U^+, the modes are V = L^-+ U.
std::optional<Modes> modes_of(const SiteMatrix& inverse_response, const SiteMatrix& first_moment) {
  const Eigen::LLT<SiteMatrix> factors(inverse_response);
  if (factors.info() != Eigen::Success) return std::nullopt;
  const SiteMatrix lower = factors.matrixL();
  const SiteMatrix product = first_moment.lazyProduct(lower);
  Eigensystem system = eigensystem_of(lower.adjoint().lazyProduct(product));
  for (Eigen::Index row = lower.rows() - 1; row >= 0; --row) {
    for (Eigen::Index later = row + 1; later < lower.rows(); ++later) {
      system.vectors.row(row) -= std::conj(lower(later, row)) * system.vectors.row(later);
    }
    system.vectors.row(row) /= lower(row, row).real();
  }
  return Modes{std::move(system.vectors), system.values.cwiseMax(0)};
}

}  // namespace lcse
