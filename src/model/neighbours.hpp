// Finding bonds from distances. These functions throw InputError, without a place, when asked for too much.
#pragma once

#include <optional>
#include <vector>

#include "model/lattice.hpp"

namespace lcse {

struct Neighbours {
  Bond bond;
  double distance = 0;
};

/// Each pair of sites no further apart than `cutoff`, once, nearest first.
std::vector<Neighbours> neighbours_within(const Lattice& lattice, double cutoff);

/// The bonds of the first `count` neighbour shells; `Bond::coupling` counts the shells from 0. Distances that differ by
/// no more than `tolerance` share a shell. The default allows for vectors and sites rounded to three digits.
std::vector<Bond> neighbour_shells(const Lattice& lattice, int count, std::optional<double> tolerance);

}  // namespace lcse
