// The shapes and factors of a numerical linked-cluster expansion (Rigol, Bryant and Singh, 2006).
//
// Let F(D) be ln Z of a connected cluster D of units, and let t units touch D from outside. As in
// routes/one_coupling/site_clusters.hpp, the sum of the weights of all clusters with up to n units is
//
//     sum over D of F(D) * sum over j <= n - |D| of (-1)^j C(t, j).
//
// Units that share corners would count those sites twice. There F(D) is ln Z less that of its sites alone, and the
// sums start from that of the single sites.
#pragma once

#include "routes/workspace/route.hpp"

namespace lcse {

std::unique_ptr<Route> cluster_route(Workspace& workspace, int sites, Results& results);

}  // namespace lcse
