// The equal-time correlators of a Heisenberg model, from multigraphs with a closing edge.
#pragma once

#include "expansion/route.hpp"

namespace lcse {

std::unique_ptr<Route> correlator_route(Workspace& workspace, int order, Results& results);

}  // namespace lcse
