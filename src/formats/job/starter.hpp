// A job file for users to start from.
#pragma once

#include <string>

#include "model/results.hpp"

namespace lcse {

/// A job for the free energy and the susceptibility, with the lattice written out and its `origin` in a comment. Throws
/// InputError if the lattice is past a limit.
std::string starter_job(const Model& model, int order, const std::string& origin, bool spin_is_open = false);

}  // namespace lcse
