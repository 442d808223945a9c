// The series that the entropy method needs, ready to be evaluated at many couplings.
#pragma once

#include "observables/series/numeric_series.hpp"
#include "resummation/ground_state.hpp"

namespace lcse {

class ThermalModel {
 public:
  /// Throws InputError, with the line to add to the job, if a series is missing or too short.
  ThermalModel(const Results& results, bool with_chi, const FieldAxes& axes = {});

  [[nodiscard]] ThermalSeries at(const Couplings& couplings) const;
  /// Fills in the energy of a ferromagnet, which is the sum of J S_i S_j over the bonds, unless one is given.
  [[nodiscard]] GroundState with_known_energy(GroundState assumed, const Couplings& couplings) const;

 private:
  Model model_;
  EnergyScale scale_;
  NumericSeries ln_z_;
  std::optional<NumericSeries> chi_;
  bool moment_is_conserved_;
};

}  // namespace lcse
