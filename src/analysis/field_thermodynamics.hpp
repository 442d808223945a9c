// Thermodynamics in a field h, for H - h Sz_total: per site, with k_B = 1, and with Sz as the moment.
//
// Each point has its own series in 1 / T at fixed b = beta h, and its own Pade approximants. For the chain at order 12,
// that is as accurate as resumming at fixed magnetisation, and needs no root; at fixed h the errors are up to 40 times
// as large (docs/field.md).
#pragma once

#include "analysis/field_series.hpp"
#include "analysis/thermodynamics.hpp"

namespace lcse {

/// The magnetisation is <Sz> and the susceptibility its derivative by h. The energy includes -h <Sz>.
enum class FieldQuantity : std::uint8_t { magnetisation, susceptibility, specific_heat, energy, entropy, free_energy };

class FieldThermodynamics;

/// The series at given couplings. It refers to the FieldThermodynamics that made it.
class FieldCurves {
 public:
  /// Valid at this temperature only, since its series is for this h / T. It takes some microseconds without screening.
  [[nodiscard]] Observable observable(FieldQuantity quantity, double temperature, double field,
                                      Screening screening = Screening::on) const;
  /// The same, with a spread that also covers how far the value lies outside what thermodynamics allows.
  [[nodiscard]] Estimate within_bounds(FieldQuantity quantity, double field, Estimate estimate) const;
  [[nodiscard]] Estimate at(FieldQuantity quantity, double temperature, double field,
                            Screening screening = Screening::on) const {
    return within_bounds(quantity, field, observable(quantity, temperature, field, screening).at(temperature));
  }
  /// Coming from above in this field, the temperature at which the spread first passes `tolerance` times the value;
  /// 0 if never.
  [[nodiscard]] double trusted_temperature(FieldQuantity quantity, double field, double tolerance) const;
  /// That of EnergyScale.
  [[nodiscard]] double energy() const { return blank_.energy; }

 private:
  friend class FieldThermodynamics;
  FieldCurves(const FieldSeries& series, const PadeOptions& options, const ScaledSeries& blank,
              const Couplings& couplings)
      : series_(&series), options_(&options), blank_(blank), terms_(series.contract(couplings, blank.energy)) {}

  const FieldSeries* series_;
  const PadeOptions* options_;
  ScaledSeries blank_;
  FieldSeries::Contracted terms_;
};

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
