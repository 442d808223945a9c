// Which route each series takes.
#include "routes/anisotropy/tensor_route.hpp"
#include "routes/clusters/cluster_route.hpp"
#include "routes/correlations/pair_route.hpp"
#include "routes/field/field_route.hpp"
#include "routes/heisenberg/closed_route.hpp"
#include "routes/pair_tensors/tensor_pair_route.hpp"

namespace lcse {

std::vector<std::unique_ptr<Route>> plan_routes(Workspace& workspace, const Orders& orders, Results& results) {
  std::vector<std::unique_ptr<Route>> routes;
  // It comes first, since its weights serve the free energy and the susceptibility too.
  if (orders.static_susceptibility && !workspace.model.is_isotropic()) {
    routes.push_back(tensor_pair_route(workspace, *orders.static_susceptibility, results));
  }
  if (orders.free_energy || orders.susceptibility) {
    routes.push_back((workspace.model.is_heisenberg() ? closed_route : tensor_route)(workspace, orders, results));
  }
  if ((orders.structure_factor || orders.static_susceptibility || orders.dynamics) && workspace.model.is_isotropic()) {
    routes.push_back(pair_route(workspace, orders, results));
  }
  if (orders.field) routes.push_back(field_route(workspace, *orders.field, results));
  if (orders.clusters) routes.push_back(cluster_route(workspace, *orders.clusters, results));
  return routes;
}

}  // namespace lcse
