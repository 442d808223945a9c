// Thermodynamics in a field h, for H - h Sz_total: per site, with k_B = 1, and with Sz as the moment.
//
// Each point has its own series in 1 / T, and its own Pade approximants. Those at fixed b = beta h are quick. Those at
// fixed magnetisation need a root, and reach further down in most magnets. docs/field.md compares them.
#pragma once

#include "observables/series/field_series.hpp"
#include "observables/series/thermodynamics.hpp"

namespace lcse {

/// The magnetisation is <Sz> and the susceptibility its derivative by h. The energy includes -h <Sz>.
enum class FieldQuantity : std::uint8_t { magnetisation, susceptibility, specific_heat, energy, entropy, free_energy };

/// A value, and the approximants that it comes from.
struct FieldValue {
  Estimate estimate;
  Observable observable;
};

class FieldThermodynamics;

/// The series at given couplings. It refers to the FieldThermodynamics that made it.
class FieldCurves {
 public:
  /// At fixed b, so valid at this temperature only. It takes some microseconds without screening.
  [[nodiscard]] Observable observable(FieldQuantity quantity, double temperature, double field,
                                      Screening screening = Screening::on) const;
  /// Its value, with a spread that also covers how far that lies outside what thermodynamics allows.
  [[nodiscard]] Estimate at(FieldQuantity quantity, double temperature, double field,
                            Screening screening = Screening::on) const {
    return within_bounds(quantity, field, observable(quantity, temperature, field, screening).at(temperature));
  }
  /// The value at fixed b or that at fixed magnetisation, whichever has the smaller spread. Approximants that the
  /// options name are those at fixed b.
  [[nodiscard]] FieldValue best(FieldQuantity quantity, double temperature, double field) const;
  /// Coming from above in this field, the temperature at which the best spread first passes `tolerance` times the
  /// value; 0 if never.
  [[nodiscard]] double trusted_temperature(FieldQuantity quantity, double field, double tolerance) const;
  /// For an energy, its value at T = infinity, which only a single-ion term gives; 0 for the other quantities.
  [[nodiscard]] double origin_of(FieldQuantity quantity) const;
  /// That of EnergyScale.
  [[nodiscard]] double energy() const { return blank_.energy; }

 private:
  friend class FieldThermodynamics;
  FieldCurves(const FieldSeries& series, const PadeOptions& options, const ScaledSeries& blank,
              const Couplings& couplings)
      : series_(&series), options_(&options), blank_(blank), terms_(series.contract(couplings, blank.energy)) {}

  [[nodiscard]] Estimate within_bounds(FieldQuantity quantity, double field, Estimate estimate) const;
  /// The terms of a quantity, from those of ln Z around b. It has two terms in d fewer.
  [[nodiscard]] FieldTerms terms_of(FieldQuantity quantity, double b, const FieldTerms& ln_z) const;
  [[nodiscard]] Resummation resum(const Coefficients& terms, Screening screening, int leading_power = 0) const;
  /// The b in which free spins have the magnetisation that the magnet has in this one, if it can be found.
  [[nodiscard]] std::optional<double> free_spin_field(double temperature, double b) const;
  [[nodiscard]] std::optional<FieldValue> at_fixed_magnetisation(FieldQuantity quantity, double temperature,
                                                                 double field) const;

  const FieldSeries* series_;
  const PadeOptions* options_;
  ScaledSeries blank_;
  FieldSeries::Contracted terms_;
};

/// Whether the spread is within `tolerance` times the value, measured from 0 or from `origin`, whichever is further.
/// An energy that starts above 0 is no less certain where it changes sign.
bool is_within(const Estimate& estimate, double tolerance, double origin = 0);

/// The g for a field along a unit vector n, in a model whose sites have one g: the length of n . g. The values of the
/// names in g follow those of the couplings.
double g_along(const Model& model, const Couplings& couplings, const std::array<double, 3>& direction);

/// Built once for a results file, and then safe to share among threads.
class FieldThermodynamics {
 public:
  /// Throws InputError, with the line to add to the job, if the series is missing.
  FieldThermodynamics(const Results& results, PadeOptions options);

  [[nodiscard]] FieldCurves at(const Couplings& couplings) const {
    return {series_, options_, scale_.blank_series(couplings, options_), couplings};
  }
  [[nodiscard]] int order() const { return series_.order(); }

 private:
  PadeOptions options_;
  EnergyScale scale_;
  FieldSeries series_;
};

}  // namespace lcse
