// A job file for users to start from.
#pragma once

#include <string>

#include "model/results.hpp"

namespace lcse {

/// An order, or a size of clusters, that takes seconds.
int starter_order(const Model& model);

/// A job for the free energy and the susceptibility, or for clusters if no series can take the model, with the lattice
/// written out and its `origin` in a comment. Throws InputError if the lattice is past a limit.
std::string starter_job(const Model& model, int order, const std::string& origin, bool spin_is_open = false);

}  // namespace lcse
