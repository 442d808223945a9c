// The free energy and the susceptibility of a Heisenberg model, from its bridgeless multigraphs.
#pragma once

#include "routes/workspace/route.hpp"

namespace lcse {

std::unique_ptr<Route> closed_route(Workspace& workspace, const Orders& orders, Results& results);

}  // namespace lcse
