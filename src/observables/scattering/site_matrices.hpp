// Matrices over the sites of the cell at one wave vector. Each stands for a number on every pair of sites.
#pragma once

#include <Eigen/Core>
#include <optional>

#include "observables/scattering/pair_classes.hpp"

namespace lcse {

using SiteMatrix = Eigen::MatrixXcd;

/// The Fourier transform of a value for each of the first few classes.
SiteMatrix matrix_of(const PairClasses& pairs, const PairClasses::Phases& phases, const Vector& values);

/// The reverse. Summed over the zone with weights that add up to 1, it gives the mean value in each class of `means`.
void add_class_means(const PairClasses& pairs, const PairClasses::Phases& phases, const SiteMatrix& matrix,
                     double weight, Vector& means);

struct Eigensystem {
  Eigen::VectorXd values;  ///< in rising order
  SiteMatrix vectors;
};

/// Of a Hermitian matrix.
Eigensystem eigensystem_of(const SiteMatrix& matrix);

/// Harmonic modes with the static response V V^+ = K^-1, and the squared frequencies w that solve K M = w.
struct Modes {
  /// (beta omega / 2) coth(beta omega / 2), by which a mode's fluctuation at equal times exceeds its static part.
  [[nodiscard]] Eigen::VectorXd quantum_factors() const;
  /// V diag(factors) V^+
  [[nodiscard]] SiteMatrix weighted(const Eigen::VectorXd& factors) const;

  SiteMatrix vectors;
  Eigen::VectorXd squares;  ///< (beta omega)^2
};

/// Nothing unless K is positive.
std::optional<Modes> modes_of(const SiteMatrix& inverse_response, const SiteMatrix& first_moment);

}  // namespace lcse
