// A mean over the Brillouin zone, as a sum over the wave vectors of a periodic box. Of those that symmetry makes alike,
// one stands for all.
#pragma once

#include "observables/scattering/pair_classes.hpp"

namespace lcse {

/// A small box is enough for what has a short range, and for a coarse search.
enum class BoxSize : std::uint8_t { small, large };

struct ZoneGrid {
  struct Point {
    double weight;
    PairClasses::Phases phases;  ///< of all classes
  };

  /// A large box is as large as a few milliseconds for each pass allow. There are no points if the cell is too large.
  ZoneGrid(const Lattice& lattice, const PairClasses& pairs, BoxSize size);

  std::vector<Point> points;
  double cells = 1;  ///< in the box; 1 for a finite cluster, which needs none
  /// For each class, the longest of its steps as a share of the box. From 1/2 on, a pair is nearer the other way round.
  Vector extents;
};

}  // namespace lcse
