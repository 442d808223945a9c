#include "expansion/expansion.hpp"

#include "model/availability.hpp"
#include "routes/workspace/route.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

Results follow_routes(Cutting cutting, const Model& model, const Orders& orders, Runner& runner,
                      const std::function<void(const Results&)>& on_order, const Tracing& tracing = {}) {
  if (const std::string reason = why_unavailable(model, orders); !reason.empty()) throw InputError(reason);
  Results results{model};
  Workspace workspace(model, orders, runner, cutting);
  workspace.tracing = tracing;
  const std::vector<std::unique_ptr<Route>> routes = plan_routes(workspace, orders, results);
  for (int order = 1; order <= highest_order(orders); ++order) {
    for (const std::unique_ptr<Route>& route : routes) route->advance(order);
    if (on_order) on_order(results);
  }
  return results;
}

}  // namespace

Results expand(const Model& model, const Orders& orders, Runner& runner,
               const std::function<void(const Results&)>& on_order) {
  return follow_routes(Cutting::if_cheaper, model, orders, runner, on_order);
}

Results expand_cutting(Cutting cutting, const Model& model, const Orders& orders, Runner& runner) {
  return follow_routes(cutting, model, orders, runner, {});
}

Results expand_tracing(const Tracing& tracing, const Model& model, const Orders& orders, Runner& runner,
                       const std::function<void(const Results&)>& on_order) {
  return follow_routes(Cutting::if_cheaper, model, orders, runner, on_order, tracing);
}

}  // namespace lcse
