// How `eval` and `fit` describe the order that a magnet takes.
#pragma once

#include <string>

#include "observables/scattering/ordering.hpp"
#include "report/json.hpp"

namespace lcse {

/// "h = (0.5, 0.5) in reciprocal lattice units, or k = (3.142, 3.142) in radians per unit of length"
std::string wave_vector_text(const Lattice& lattice, const Vector& k);

/// "the moments along (0, 0, 1)", and that of each site if they are not collinear. It is empty for isotropic bonds.
std::string moments_text(const Lattice& lattice, const MomentDirections& moments);

/// All keys that start with "ordering_", but for the temperature and its error.
Json ordering_json(const Lattice& lattice, const Ordering& ordering);

}  // namespace lcse
