// The static susceptibility chi_ab of each pair of sites, for models with bond matrices or single-ion terms.
#pragma once

#include "routes/workspace/route.hpp"

namespace lcse {

/// The series has three variables: the powers of the first two are the axes a and b, and the last is sqrt(3).
std::unique_ptr<Route> tensor_pair_route(Workspace& workspace, int order, Results& results);

}  // namespace lcse
