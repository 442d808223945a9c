// S(k) and chi(k) when cold, from the inverse response K of inverse_response.hpp.
//
// The diagonal of K is chosen, on each orbit of sites, so that the mean of S(k) over the zone is S(S+1) / 3. The first
// moment M comes from the correlators on the bonds that result, and both are iterated until they agree. The outcome is
// positive and has no false pole. With K to first order and M = 0 it is the self-consistent Gaussian approximation.
#pragma once

#include "observables/scattering/inverse_response.hpp"

namespace lcse {

/// What does not depend on the couplings. It is thread-safe, and refers to its arguments.
struct SumRuleSetting {
  SumRuleSetting(const Model& of_model, const Correlations& of_series, bool of_static_response, BoxSize box)
      : model(of_model), correlations(of_series), is_static(of_static_response), size(box) {}

  const Model& model;
  const Correlations& correlations;
  bool is_static;  ///< whether the series is that of T chi, or else that of S
  BoxSize size;    ///< with a small box, the errors of K are left out too
  ZoneGrid grid{model.lattice, correlations.pairs(), size};
  ProbeCache<PairClasses::Phases> near_phases{};
};

/// The sum rule at one temperature. It refers to its arguments.
class SumRule {
 public:
  struct Value {
    Estimate estimate{0, infinity};
    double box_error = infinity;  ///< the part of the relative error that the finite box causes, at a sharp peak
  };

  /// `dimension` is that in which the bonds extend, and x = energy / T.
  SumRule(const SumRuleSetting& setting, const InverseResponse& response, int dimension, double x);

  /// The error is infinite if the equations have no solution, or if they let the spins order at this probe.
  [[nodiscard]] Value at(const Probe& probe);

 private:
  /// K and M by class, and what they give.
  struct Solution {
    Vector inverse;
    Vector moment;
    double squares = 0;     // the sum over j of the squared correlators <i j>, for scaled spins
    double condensate = 0;  // the share of the sum rule that the strongest wave vector takes
    Vector correlators{};   // of all classes, once a powder needs them
  };
  struct Pass;

  [[nodiscard]] std::optional<Pass> pass_over_zone(const Solution& trial) const;
  [[nodiscard]] std::optional<Solution> solved(Solution trial, double tolerance) const;
  /// The spread is that from the limited range of the pairs.
  [[nodiscard]] Estimate of_powder(Solution& solution, const Probe& probe) const;
  [[nodiscard]] double of_crystal(const Solution& solution, const PairClasses::Phases& phases,
                                  const Vector& amplitudes) const;

  const SumRuleSetting& setting_;
  const PairClasses& pairs_;
  const InverseResponse& response_;
  double x_;
  std::vector<Solution> solutions_;  // the best, then those with K moved by its errors; none if any failed
  double neglected_ = 0;             // the relative error from the terms of K that are left out
};

}  // namespace lcse
