// What can be asked of a magnet: a quantity, and the conditions at which it is wanted.
//
// Values are per site, with k_B = mu_B = 1. So temperatures and fields are energies, in the unit of the couplings.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "resummation/ground_state.hpp"
#include "resummation/linear.hpp"

namespace lcse {

/// A value for each of the lattice's couplings. Where g matters, one for each of its names follows.
using Couplings = std::vector<double>;

/// The directions of the field to average over, as orthogonal Cartesian unit vectors: one for an axis, two for a plane,
/// and three or none for a powder.
using FieldAxes = std::vector<std::array<double, 3>>;

enum class Quantity : std::uint8_t {
  susceptibility,  ///< in a field, dM/dH
  specific_heat,
  energy,  ///< it includes the Zeeman energy
  entropy,
  structure_factor,
  ordering_temperature,
  free_energy,
  magnetisation,  ///< the moment along the field
  static_susceptibility,
  frequency_moment,
  dynamic_structure_factor,
  magnetisation_over_field,  ///< M / H, which a magnetometer reports as chi
  levels,                    ///< of an ion or a molecule; a list, which no Method gives
};

inline constexpr std::array<std::string_view, 13> quantity_names{"susceptibility",
                                                                 "specific_heat",
                                                                 "energy",
                                                                 "entropy",
                                                                 "structure_factor",
                                                                 "ordering_temperature",
                                                                 "free_energy",
                                                                 "magnetisation",
                                                                 "static_susceptibility",
                                                                 "frequency_moment",
                                                                 "dynamic_structure_factor",
                                                                 "magnetisation_over_field",
                                                                 "levels"};

inline std::string_view name_of(Quantity quantity) { return quantity_names[static_cast<int>(quantity)]; }

inline bool depends_on_k(Quantity quantity) {
  return quantity == Quantity::structure_factor || quantity == Quantity::static_susceptibility ||
         quantity == Quantity::frequency_moment || quantity == Quantity::dynamic_structure_factor;
}

inline bool depends_on_field(Quantity quantity) {
  return !depends_on_k(quantity) && quantity != Quantity::ordering_temperature;
}

/// How often the moment of a site enters the quantity: twice in a susceptibility, once in M, and never in C.
inline int powers_of_moment(Quantity quantity) {
  if (quantity == Quantity::susceptibility || quantity == Quantity::magnetisation_over_field) return 2;
  return quantity == Quantity::magnetisation ? 1 : 0;
}

inline bool is_an_energy(Quantity quantity) {
  return quantity == Quantity::energy || quantity == Quantity::free_energy;
}

/// What stays the same along a curve.
struct Question {
  Quantity quantity = Quantity::susceptibility;
  FieldAxes axes{};
  bool in_field = false;  ///< if not, the field of the conditions counts as zero
  PadeOptions pade{};
  std::optional<GroundState> ground_state{};  ///< lets the entropy method continue a curve in zero field to T = 0
  std::vector<std::string> ions{};  ///< for the form factor: one for each site, or one for all, or none for points
  /// Each site scatters with its g if these are the values of all names in the model's g, of which there may be none.
  std::optional<Vector> g_values = Vector{};
  int moment = 0;  ///< the power of omega in a frequency moment
};

/// A Cartesian wave vector, with at least as many components as the sites' positions; or a powder's Q.
struct Probe {
  static Probe powder_at(double q) { return {{q}, true}; }

  Vector k;
  bool is_powder = false;
};

/// One point of a curve.
struct Conditions {
  double temperature = 0;
  double field = 0;  ///< mu_B B / k_B; the Zeeman term is -field n . g . S for the direction n
  Probe probe{};
};

}  // namespace lcse
