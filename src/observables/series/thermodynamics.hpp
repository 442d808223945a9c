// Susceptibility, specific heat, energy, entropy and S(k) as functions of temperature, per site, with k_B = g mu_B = 1.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "observables/series/numeric_series.hpp"

namespace lcse {

enum class Quantity : std::uint8_t {
  susceptibility,
  specific_heat,
  energy,
  entropy,
  structure_factor,
  ordering_temperature,
  free_energy,
  magnetisation,
  static_susceptibility,
  frequency_moment,
  dynamic_structure_factor
};

inline constexpr std::array<std::string_view, 11> quantity_names{
    "susceptibility",   "specific_heat",           "energy",
    "entropy",          "structure_factor",        "ordering_temperature",
    "free_energy",      "magnetisation",           "static_susceptibility",
    "frequency_moment", "dynamic_structure_factor"};

inline std::string_view name_of(Quantity quantity) { return quantity_names[static_cast<int>(quantity)]; }

/// Throws InputError, with the line to add to the job, if the series is missing or below that order.
const Series& required_series(const Results& results, std::string_view name, int lowest_order);

/// ln(2S+1), averaged over the sites.
double entropy_of_free_spins(const Model& model);

/// The order of the series that a quantity comes from. Throws InputError, with the remedy, if the results lack it.
int order_for(Quantity quantity, const Results& results);

/// Throws InputError if an approximant that the options name needs more terms than `order` gives.
void check_approximants(const PadeOptions& options, int order);

/// offset + slope * T + factor * T^temperature_power * (a resummed series)
struct Observable {
  [[nodiscard]] Estimate at(double temperature) const;
  [[nodiscard]] double value_of(const Approximant& approximant, double temperature) const;
  [[nodiscard]] double bare_series_at(double temperature) const;
  void scale(double by);

  Resummation resummation;
  int temperature_power = 0;
  double offset = 0;
  double factor = 1;
  double slope = 0;
};

/// The susceptibility, or a quantity that follows from the free energy. The spin must not be symbolic.
Observable thermodynamic_observable(Quantity quantity, const Results& results, const Couplings& couplings,
                                    const PadeOptions& options, const FieldAxes& axes = {});

}  // namespace lcse
