// From a series by pairs of sites to one series for each wave vector, or for a powder:
//
//     sum over pairs of  a_from a_to * correlator * cos(k.r) / sites per cell,
//
// where r joins the pair, and a is g times the form factor at |k|. A powder has sin(Q r) / (Q r) for the cosine.
#pragma once

#include "observables/scattering/form_factor.hpp"
#include "observables/scattering/pair_classes.hpp"
#include "observables/series/numeric_series.hpp"

namespace lcse {

/// The correlators at given couplings.
struct PairValues {
  ScaledSeries blank;                           ///< with the energy scale, and no coefficients
  std::vector<std::vector<Coefficients>> sums;  ///< by component, and then by class of pairs
};

/// A series by pairs. Its components are the wanted frequency moments of the dynamics; or those of the tensor of an
/// anisotropic model, numbered 3 a + b for the axes a and b; or there is just one. It is thread-safe.
class Correlations {
 public:
  /// Terms past the order of the series are left out.
  Correlations(const Model& model, const Series& series, const Scatterers& scatterers = {},
               std::vector<int> moments = {0});

  [[nodiscard]] PairValues at(const Couplings& couplings, const PadeOptions& options) const;

  /// The series of each component. Moment r comes times beta^r, and starts at the even power r or r + 1. The tensor
  /// is Hermitian, and comes as the sum of its real and imaginary parts.
  [[nodiscard]] std::vector<ScaledSeries> seen_by(const Probe& probe, const PairValues& values) const;
  /// The same for bare spins and the mean over all k, which keeps each site's correlator with itself alone.
  [[nodiscard]] std::vector<ScaledSeries> on_site(const PairValues& values) const;

  /// The factor of each class in the sum above. For a tensor, those of the sines follow.
  [[nodiscard]] std::shared_ptr<const Vector> weights(const Probe& probe) const;
  /// The a of each site.
  [[nodiscard]] Vector amplitudes(const Probe& probe) const;

  [[nodiscard]] const PairClasses& pairs() const { return pairs_; }
  [[nodiscard]] bool is_tensor() const { return is_tensor_; }
  [[nodiscard]] int order() const { return order_; }
  [[nodiscard]] std::size_t terms() const { return terms_.size(); }

 private:
  struct Term {
    std::uint32_t of_class;
    std::uint32_t monomial;
    int component;
    int order;
    double coefficient;
  };

  [[nodiscard]] std::vector<ScaledSeries> summed(const Vector& weights, const PairValues& values) const;

  PairClasses pairs_;
  Scatterers scatterers_;
  EnergyScale scale_;
  bool is_tensor_;
  std::vector<int> moments_;  // by component
  int order_;
  std::vector<Powers> monomials_;
  std::vector<Term> terms_;
  ProbeCache<Vector> weights_;
};

}  // namespace lcse
