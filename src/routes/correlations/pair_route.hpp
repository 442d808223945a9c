// The series by pairs of sites, for isotropic bonds between any spins: the correlators at equal times, the static
// susceptibility and the frequency moments. All come from the bridgeless multigraphs (see
// routes/correlations/pair_weights.hpp).
#pragma once

#include "routes/workspace/route.hpp"

namespace lcse {

std::unique_ptr<Route> pair_route(Workspace& workspace, const Orders& orders, Results& results);

}  // namespace lcse
