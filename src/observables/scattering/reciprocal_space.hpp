// Wave vectors in reciprocal lattice units, and in Cartesian ones.
#pragma once

#include "algebra/vectors.hpp"
#include "model/lattice.hpp"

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

}  // namespace lcse
