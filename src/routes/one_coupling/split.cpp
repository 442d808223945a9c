#include "routes/one_coupling/split.hpp"

#include <algorithm>

#include "routes/one_coupling/sector.hpp"

namespace lcse {
namespace {

/// As measured. It must not depend on the machine, since all ranks take the same steps.
int quickest_loops(int top_order, bool inverse) { return top_order / 3 + (inverse ? 0 : 1); }

}  // namespace

int traced_vertices(int order, int top_order, int loops) {
  const int vertices = order - std::max(loops, top_order - Sector::max_spins);
  return vertices < 2 ? 0 : vertices;
}

TraceSplit::TraceSplit(const Model& model, const Adjacency& adjacency, const Orders& orders,
                       std::optional<int> most_loops)
    : applies_(model.is_heisenberg() && model.spin.twice == 1 && adjacency.colours.size() == 1),
      orders_(orders),
      most_loops_(most_loops) {}

int TraceSplit::vertices(int order, std::optional<int> top_order, bool inverse) const {
  if (!applies_ || !top_order || order > *top_order) return 0;
  return traced_vertices(order, *top_order, most_loops_.value_or(quickest_loops(*top_order, inverse)));
}

int TraceSplit::inverse_above(int order) const { return vertices(order, orders_.susceptibility, true); }

int TraceSplit::cumulants_above(int order) const {
  if (orders_.free_energy <= orders_.susceptibility) return inverse_above(order);
  const int own = vertices(order, orders_.free_energy, false);
  return orders_.susceptibility >= order ? std::min(own, inverse_above(order)) : own;
}

int TraceSplit::traced(int order) const {
  return orders_.susceptibility >= order ? inverse_above(order) : cumulants_above(order);
}

}  // namespace lcse
