// The pieces into which the bonds of a lattice fall.
#pragma once

#include <gmpxx.h>

#include <vector>

#include "model/lattice.hpp"

namespace lcse {

/// A connected piece of the infinite lattice, standing also for its translated copies.
struct Component {
  std::vector<int> sites;  ///< of the cell
  int dimension = 0;       ///< 0 for a cluster, 1 for a chain, 2 for a layer, ...
  mpz_class copies = 1;    ///< how many interpenetrate, if the piece has the dimension of the lattice
};

std::vector<Component> connected_components(const Lattice& lattice);

}  // namespace lcse
