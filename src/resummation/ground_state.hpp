// Thermodynamics at all temperatures, given how the specific heat vanishes: the entropy method, with its errors.
//
// Approximants agree far better than they are right. So an error also counts what changes with two orders less, with
// the ground-state energy moved by its own error, and for chi with another smooth function. docs/low-temperatures.md
// has the calibration.
#pragma once

#include <string>

#include "resummation/entropy_curve.hpp"
#include "resummation/resummation.hpp"

namespace lcse {

/// What the user assumes of the ground state.
struct GroundState {
  HeatLaw law;
  std::optional<double> energy;  ///< per site; estimated if there is none

  bool operator==(const GroundState&) const = default;
};

/// "gapped", "T^2"
std::string name_of(HeatLaw law);

/// The series at given couplings, in x = energy / T.
struct ThermalSeries {
  double energy = 0;
  Coefficients ln_z;  ///< per site, from ln(2S+1) on
  Coefficients chi;   ///< chi / beta; empty if it is not wanted
  /// Whether the moment commutes with H, so that a gap freezes chi out. If not, chi tends to Van Vleck's constant.
  bool moment_is_conserved = true;
};

/// The entropy method needs at least this order of ln Z.
inline constexpr int lowest_entropy_order = 6;

/// The relative error up to which its values are trusted, unless the user says otherwise.
inline constexpr double cold_tolerance = 0.1;

class ColdThermodynamics {
 public:
  /// Per site. Each `spread` is an error of one standard deviation.
  struct Values {
    Estimate energy;
    Estimate entropy;
    Estimate specific_heat;
    Estimate free_energy;
    Estimate susceptibility;
  };

  /// Screening::off is about three times as quick, and leaves only the approximants' spread in the errors.
  ColdThermodynamics(const ThermalSeries& series, const GroundState& assumed, Screening screening = Screening::on);

  /// False if no approximant is physical: the series contradicts the assumption, and there are no values.
  [[nodiscard]] bool exists() const { return !variants_.empty(); }
  /// Whether so few approximants are physical, or agree, that the series speaks against the assumption.
  [[nodiscard]] bool is_doubtful() const { return doubtful_; }
  [[nodiscard]] Values at(double temperature) const;

  /// The energy in use: as given, or else as estimated.
  [[nodiscard]] Estimate ground_energy() const { return ground_energy_; }
  /// From the series alone, even if an energy was given.
  [[nodiscard]] const std::optional<Estimate>& estimated_energy() const { return estimated_energy_; }
  /// Nothing without a gap.
  [[nodiscard]] std::optional<Estimate> gap() const;

 private:
  /// The curves for one order and one ground-state energy.
  struct Variant {
    double depth = 0;
    std::vector<EntropyCurve> curves;
    std::vector<Pade> chi;
    std::vector<Pade> power_chi;
  };

  void estimate_energy(const ThermalSeries& series, Screening screening);
  [[nodiscard]] Variant make_variant(const ThermalSeries& series, int orders_less, double depth) const;
  [[nodiscard]] Values values_of(const Variant& variant, double temperature) const;
  [[nodiscard]] Estimate chi_of(const Variant& variant, double height, double temperature) const;

  HeatLaw law_;
  double unit_;
  double hot_energy_ = 0;
  bool chi_freezes_;
  bool doubtful_ = false;
  Estimate ground_energy_;
  std::optional<Estimate> estimated_energy_;
  std::vector<Variant> variants_;  // the best first
  std::vector<double> weights_;    // of the square of each variant's distance from the best
};

}  // namespace lcse
