// Thermodynamics in a field h, for H - h Sz_total: per site, with k_B = 1, and with Sz as the moment.
//
// Each point has its own series in 1 / T, and its own Pade approximants. Those at fixed b = beta h are quick. Those at
// fixed magnetisation need a root, and reach further down in most magnets. docs/field.md compares them.
#pragma once

#include "observables/common/observable.hpp"
#include "observables/series/field_series.hpp"

namespace lcse {

/// The series at given couplings. The magnetisation is <Sz>, and the susceptibility its derivative by h. It refers to
/// the series and the options that it was made from.
class FieldCurves {
 public:
  FieldCurves(const FieldSeries& series, const PadeOptions& options, const ScaledSeries& blank,
              const Couplings& couplings, const Effort& effort)
      : series_(&series),
        options_(&options),
        blank_(blank),
        effort_(effort),
        terms_(series.contract(couplings, blank.energy)) {}

  [[nodiscard]] Predicted at_fixed_b(Quantity quantity, double temperature, double field) const;

  /// That value or the one at fixed magnetisation, whichever has the smaller spread. Approximants that the options
  /// name are those at fixed b, and so is the bare series.
  [[nodiscard]] Predicted best(Quantity quantity, double temperature, double field) const;

 private:
  /// Widens the spread to cover how far the value lies outside what thermodynamics allows, and sets its size.
  [[nodiscard]] Predicted within_bounds(Quantity quantity, double field, Predicted sum) const;

  /// The terms of a quantity, from those of ln Z around b. It has two terms in d fewer.
  [[nodiscard]] FieldTerms terms_of(Quantity quantity, double b, const FieldTerms& ln_z) const;
  [[nodiscard]] Resummation resum(const Coefficients& terms, double temperature, const Effort& effort,
                                  int leading_power = 0) const;

  /// The b in which free spins have the magnetisation that the magnet has in this one, if it can be found.
  [[nodiscard]] std::optional<double> free_spin_field(double temperature, double b) const;
  [[nodiscard]] std::optional<Predicted> at_fixed_magnetisation(Quantity quantity, double temperature,
                                                                double field) const;

  const FieldSeries* series_;
  const PadeOptions* options_;
  ScaledSeries blank_;
  Effort effort_;
  FieldSeries::Contracted terms_;
};

}  // namespace lcse
