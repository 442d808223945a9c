// The inverse K of the static response T chi_ij has a short range, even where the correlations have a long one. To
// first order it is 1 + beta J_ij, for spins scaled to <Sz Sz> = 1. Here its series is found and summed, for the pairs
// that are one or two bonds apart. The sum rule (sum_rule.hpp) then gives the diagonal.
//
// From S, the response follows if each eigenvector of K M is one harmonic mode, with M twice the first frequency moment
// over T, which the f-sum rule gives exactly from the correlators on the bonds:
//
//     S = sum over Matsubara frequencies nu of (K + nu^2 / M)^-1 = K^-1 + M / 12 - M K M / 720 + ...
//
// For classical spins M is 0. The series of K_ij / beta is summed in the energy e(beta) of the Gaussian approximation.
// That variable levels off at T = 0 as the correlations do, and takes up their singularities, so its series is tame.
#pragma once

#include "observables/scattering/correlations.hpp"
#include "observables/scattering/zone_grid.hpp"

namespace lcse {

class InverseResponse {
 public:
  /// `values` are those of T chi if `is_static`, or else those of S. The arguments but `values` must outlive it.
  InverseResponse(const Model& model, const PairClasses& pairs, const ZoneGrid& grid, const PairValues& values,
                  bool is_static);

  /// K for each near class, at x = energy / T. It is 0 on the diagonal.
  [[nodiscard]] std::vector<Estimate> at(double x) const;
  /// M / x for the classes of sites and bonds, from the scaled correlators of these.
  [[nodiscard]] Vector first_moment(const Vector& correlators) const;
  /// sqrt(S(S+1) / 3), by which the spin of a site is scaled.
  [[nodiscard]] double length(int site) const { return lengths_[site]; }

 private:
  /// Takes the scaled correlators, and gives K; both by order and then by class.
  [[nodiscard]] Vectors inverted(const Vectors& correlators, bool is_static) const;
  /// The series of x e(x), and its value.
  [[nodiscard]] Coefficients gaussian_series(int order) const;
  [[nodiscard]] double gaussian_shift(double x) const;

  /// K / x is taken both as an approximant, and as its first term plus e times one.
  struct Sums {
    double first;
    std::vector<Pade> whole;
    std::vector<Pade> rest;
  };

  const PairClasses& pairs_;
  const ZoneGrid& grid_;
  Vector lengths_;
  std::vector<std::size_t> class_of_site_;
  Vector exchange_;                                  // J over the energy scale, by class
  std::vector<std::pair<double, double>> spectrum_;  // the eigenvalues of K at first order, and their weights
  std::vector<Sums> sums_;                           // of the near classes after those of the sites
};

}  // namespace lcse
