// ln Z in a field, from the leafless diagrams of any model that conserves Sz.
#pragma once

#include "routes/workspace/route.hpp"

namespace lcse {

std::unique_ptr<Route> field_route(Workspace& workspace, int order, Results& results);

}  // namespace lcse
