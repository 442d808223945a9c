// S(k), chi(k) or a frequency moment at given couplings, and the position of its peak.
#pragma once

#include "observables/scattering/correlations.hpp"
#include "observables/series/thermodynamics.hpp"

namespace lcse {

/// Converts between Cartesian wave vectors and reciprocal lattice units. Along directions in which the lattice is not
/// periodic, the unit is 2 pi over the unit of length.
class ReciprocalSpace {
 public:
  explicit ReciprocalSpace(const Lattice& lattice);
  [[nodiscard]] int dimension() const { return static_cast<int>(direct_.size()); }
  [[nodiscard]] Vector cartesian(const Vector& reduced) const;
  [[nodiscard]] Vector reduced(const Vector& cartesian) const;
  /// How far each reduced component must run either side of 0 to take in the strongest features of S(k): the first
  /// zone for one site in the cell, and 2 pi over the shortest bond for more. It is 0 where S(k) cannot vary.
  [[nodiscard]] const Vector& reach() const { return reach_; }

 private:
  Vectors direct_;
  Vectors reciprocal_;
  Vector reach_;
};

/// What is taken from a series by pairs.
struct Scattered {
  int moment = 0;             ///< of the dynamics
  int temperature_power = 0;  ///< multiplies the series: -1 gives chi(k), and r gives moment r
  Scatterers scatterers{};
};

class Scattering {
 public:
  Scattering(const Model& model, const Series& series, const Couplings& couplings, const PadeOptions& options,
             const Scattered& what = {});

  [[nodiscard]] Observable seen_by(const Probe& probe) const;
  /// At a Cartesian wave vector.
  [[nodiscard]] Observable at(const Vector& k) const { return seen_by({k}); }
  /// The Cartesian wave vector of the maximum at each temperature. Of equal maxima it is one nearest to the origin.
  [[nodiscard]] Vectors peaks(const Vector& temperatures, int threads) const;
  [[nodiscard]] const ReciprocalSpace& space() const { return space_; }

 private:
  [[nodiscard]] Vector climb(Vector reduced, Vector steps, double temperature) const;
  /// The shortest wave vector with the same S(k) that reciprocal lattice vectors lead to; of k and -k, the positive.
  [[nodiscard]] Vector nearest_image(Vector k, double temperature) const;

  ReciprocalSpace space_;
  PadeOptions options_;
  int temperature_power_;
  Correlations correlations_;
};

}  // namespace lcse
