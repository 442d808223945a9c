// Thermodynamics in zero field down to T = 0, for an assumed ground state.
#pragma once

#include "observables/series/thermodynamics.hpp"

namespace lcse {

/// Where the entropy method fails and the Pade approximants agree, it gives their value.
class EntropyMethod : public Method {
 public:
  /// The question must have a ground state. Throws MissingSeries.
  EntropyMethod(const Results& results, const Question& question);

  /// The assumed ground state. Unless its energy is given, a ferromagnet has the sum of J S_i S_j over the bonds.
  [[nodiscard]] GroundState ground_state(const Couplings& couplings) const;
  [[nodiscard]] ColdThermodynamics thermodynamics(const Couplings& couplings, Screening screening) const;

  [[nodiscard]] Evaluator at(const Couplings& couplings, const Effort& effort) const override;
  [[nodiscard]] double cost(std::size_t) const override { return 300 * approximants_cost; }
  [[nodiscard]] std::string_view series() const override { return pade_.series(); }
  [[nodiscard]] int order() const override { return pade_.order(); }

 private:
  Model model_;
  GroundState assumed_;
  Estimate ColdThermodynamics::Values::*member_;
  EnergyScale scale_;
  NumericSeries ln_z_;
  std::optional<NumericSeries> chi_;
  bool moment_is_conserved_;
  ZeroFieldMethod pade_;
};

}  // namespace lcse
