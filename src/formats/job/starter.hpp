// A job file for users to start from.
#pragma once

#include <string>

#include "model/results.hpp"

namespace lcse {

/// An order, or a size of clusters, that takes seconds.
int starter_order(const Model& model);

/// The lines of a job that ask for the free energy and the susceptibility, or for clusters if no series can take the
/// model.
std::string starter_series(const Model& model, int order);

/// The lines that ask for a fit of these files, and for its report.
std::string starter_fit(const std::vector<std::string>& files, const std::string& report);

/// A job with those `tasks`, the lattice written out, and its `origin` in a comment. Throws InputError if the lattice
/// is past a limit.
std::string starter_job(const Model& model, const std::string& tasks, const std::string& origin, bool spin_is_open);

}  // namespace lcse
