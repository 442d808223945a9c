// Susceptibility, specific heat, energy, entropy and free energy in zero field, by Pade approximants. One family of
// approximants serves all temperatures.
#pragma once

#include "observables/common/missing_series.hpp"
#include "observables/common/observable.hpp"
#include "observables/series/numeric_series.hpp"

namespace lcse {

/// ln(2S+1), averaged over the sites.
double entropy_of_free_spins(const Model& model);

/// The spin must not be symbolic.
class ZeroFieldMethod : public Method {
 public:
  /// Throws MissingSeries.
  ZeroFieldMethod(const Results& results, const Question& question);

  [[nodiscard]] Observable observable(const Couplings& couplings, Screening screening = Screening::on) const;
  [[nodiscard]] Evaluator at(const Couplings& couplings, const Effort& effort) const override;
  [[nodiscard]] double cost(std::size_t points) const override;
  [[nodiscard]] std::string_view series() const override;
  [[nodiscard]] int order() const override { return series_.order(); }

 private:
  Quantity quantity_;
  PadeOptions pade_;
  EnergyScale scale_;
  NumericSeries series_;
  double free_entropy_;
};

inline Observable thermodynamic_observable(Quantity quantity, const Results& results, const Couplings& couplings,
                                           const PadeOptions& options, const FieldAxes& axes = {}) {
  return ZeroFieldMethod(results, {quantity, axes, false, options}).observable(couplings);
}

}  // namespace lcse
