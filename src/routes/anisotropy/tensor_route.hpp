// The free energy and the susceptibility tensor of any model: unlike sites, single-ion terms and bond matrices.
//
//     chi_ab / beta = (1/N) sum over i, j of the integral from 0 to 1 of <m_i^a(tau) m_j^b> dtau,   with m = g S.
#pragma once

#include "routes/workspace/route.hpp"

namespace lcse {

/// Takes the Heisenberg model's quick way if the series follow from that model's.
std::unique_ptr<Route> tensor_route(Workspace& workspace, const Orders& orders, Results& results);

}  // namespace lcse
