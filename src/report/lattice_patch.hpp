// A few cells of a lattice, laid out in the plane for a picture.
#pragma once

#include <complex>
#include <string>
#include <utility>
#include <vector>

#include "model/lattice.hpp"

namespace lcse {

using PlanePoint = std::complex<double>;

struct Patch {
  struct Dot {
    PlanePoint place;
    std::string label;  ///< only in the home cell
  };
  struct Link {
    int from = 0;  ///< in `dots`
    int to = 0;
    int coupling = 0;
  };

  std::vector<Dot> dots;
  std::vector<Link> links;
  std::vector<std::pair<PlanePoint, PlanePoint>> cell_edges;
};

/// Holds every bond of the home cell, however far it reaches. Sites at one place are moved apart.
Patch lay_out_patch(const Lattice& lattice);

}  // namespace lcse
