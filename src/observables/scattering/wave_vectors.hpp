// Where S(k) and its kin are wanted: at points, along a path, over a map, or for a powder.
#pragma once

#include <cstdint>

#include "observables/common/question.hpp"
#include "observables/scattering/reciprocal_space.hpp"

namespace lcse {

struct WaveVectors {
  enum class Shape : std::uint8_t { peak, points, path, map, powder };

  Shape shape = Shape::peak;
  /// The points; the corners of the path; the centre of the map and the vectors from there to two of its edges; or each
  /// Q of a powder. Components left out are zero. A map with no vectors covers the plane of the first two axes.
  Vectors given;
  bool cartesian = false;     ///< or else in reciprocal lattice units
  int resolution = 60;        ///< steps along each leg of a path and each side of a map
  bool through_peak = false;  ///< lifts a map with no vectors along the other axes, to the first temperature's peak
};

struct PlacedProbe {
  Probe probe;
  /// The distance along a path, the two coordinates in a map, or Q if there are enough for a curve.
  Vector coordinates;
};

/// None for the peak. A map's first axis runs fastest. Throws InputError if the vectors do not suit the lattice.
std::vector<PlacedProbe> lay_out(const WaveVectors& wanted, const ReciprocalSpace& space);

}  // namespace lcse
