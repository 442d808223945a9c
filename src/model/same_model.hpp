// Whether a job describes the model that a results file already holds.
//
// A model is its spin and its bonds, between named sites and with named couplings. How they are listed does not
// matter, nor do positions and lattice vectors, since no coefficient depends on them.
#pragma once

#include <string>

#include "model/results.hpp"

namespace lcse {

/// The first way in which the models differ, in words, or nothing if they are the same.
std::optional<std::string> difference_between(const Model& stored, const Model& wanted);

/// The stored model, whose numbering of sites and couplings the stored tables rely on, with the geometry of `wanted`.
Model with_geometry_of(Model stored, const Model& wanted);

}  // namespace lcse
