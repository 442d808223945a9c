// The entropy method of Bernu and Misguich, Phys. Rev. B 63, 134409: thermodynamics from the entropy s(e).
//
// The energy falls from e_inf at infinite temperature to e0 at T = 0. With y = (e_inf - e) / (e_inf - e0), the series
// of ln Z gives that of s(y). The law of the specific heat at low T fixes the singularity of s at y = 1, so that
//
//   G = s^(1 + 1/A) / (1 - y)    where C ~ T^A,          G = s' + s / (1 - y)    with a gap,
//
// is smooth on all of [0, 1], and suits a Pade approximant. Then 1/T = ds/de and C = -s'^2 / s''.
#pragma once

#include <optional>
#include <vector>

#include "resummation/pade.hpp"

namespace lcse {

/// How the specific heat vanishes at low temperature.
struct HeatLaw {
  double exponent = 0;  ///< A in C ~ T^A, or 0 for a gap

  [[nodiscard]] bool gapped() const { return exponent == 0; }
  /// Near T = 0, s ~ (e - e0) to this power; with a gap, times a logarithm.
  [[nodiscard]] double entropy_exponent() const { return gapped() ? 1 : exponent / (exponent + 1); }
  bool operator==(const HeatLaw&) const = default;
};

/// What the series of ln Z says of s(e), before e0 is chosen. Energies are in the unit of 1 / beta.
class EntropySeries {
 public:
  /// The terms of ln Z per site in beta, from ln(2S+1) on. The term of order 2 must be above 0.
  explicit EntropySeries(const Coefficients& ln_z);

  [[nodiscard]] int order() const { return static_cast<int>(beta_.size()); }
  /// beta as a series in y. `depth` is e_inf - e0.
  [[nodiscard]] Coefficients beta(double depth) const;
  [[nodiscard]] Coefficients smooth_function(HeatLaw law, double depth) const;
  [[nodiscard]] double hot_entropy() const { return hot_entropy_; }

 private:
  double hot_entropy_;
  Coefficients beta_;  // in e_inf - e
};

/// The approximants of the top two orders of a series on [0, 1] that the entropy method uses.
std::vector<Pade> entropy_approximants(const Coefficients& series);

/// Whether an approximant has no zero and no pole for 0 <= y <= 1.
bool is_positive(const Pade& approximant);

/// Whether an approximant of G gives a positive entropy and specific heat at all temperatures.
bool is_physical(const Pade& approximant, HeatLaw law);

/// One physical approximant of G, as a function of temperature.
class EntropyCurve {
 public:
  struct State {
    double height = 0;  ///< 1 - y: the energy above the ground state, as a fraction of the depth
    double entropy = 0;
    double specific_heat = 0;
  };

  EntropyCurve(Pade approximant, HeatLaw law, double hot_entropy);

  /// `coldness` is beta times the depth.
  [[nodiscard]] State at(double coldness) const;
  /// With a gap, G(1) is the depth over the gap.
  [[nodiscard]] double end_value() const { return approximant_(1); }

 private:
  struct Local {
    double entropy;
    double coldness;
    double slope;  // of the coldness, in u = -ln(1 - y)
  };

  /// At a value of u from `node` up to the next node.
  [[nodiscard]] Local local(std::size_t node, double u) const;

  Pade approximant_;
  HeatLaw law_;
  std::vector<double> integrals_;  // with a gap: s / (1 - y), which is ln(2S+1) + the integral of G du, at each node
  std::vector<double> coldness_;   // at each node
};

}  // namespace lcse
