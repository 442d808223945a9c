#include "routes/heisenberg/closed_route.hpp"

#include <algorithm>

#include "embed/inversion.hpp"
#include "routes/one_coupling/site_sums.hpp"
#include "routes/one_coupling/split.hpp"
#include "routes/one_coupling/traced_weights.hpp"

namespace lcse {
namespace {

class ClosedRoute : public Route {
 public:
  ClosedRoute(Workspace& workspace, const Orders& orders, Results& results)
      : work_(workspace), orders_(orders), results_(results) {
    if (orders.free_energy) results.free_energy = Series{};
    if (orders.susceptibility) results.susceptibility = Series{0, work_.free_spin()};
  }

  void advance(int order) override {
    if (orders_.free_energy < order && orders_.susceptibility < order) return;
    work_.advance_closed(order);
    Channels channels{orders_.free_energy >= order, std::nullopt};
    if (orders_.susceptibility >= order) {
      const auto detail = static_cast<Detail>(std::min(orders_.susceptibility.value_or(0) - order, 2));
      inverse_.require(work_.closed.multigraphs(split_.inverse_above(order)), order, detail);
      channels.inverse = work_.symmetry.orbit_sizes.size() == 1 ? Detail::total : detail;
    }
    if (channels.free_energy) work_.require_closed_cumulants(split_.cumulants_above(order));
    const Embedding embedding{work_.runner, work_.scale, work_.closed_embedder(), work_.closed, order, work_.cutting};
    const int vertices = split_.traced(order);
    if (const auto by_sites = SiteSums::choose(embedding, channels, vertices, work_.tracing.by_sites)) {
      return add(by_sites->with_larger_graphs(work_.cumulants, inverse_), order);
    }
    TracedWeights traced(embedding, vertices);
    add(sum_closed_graphs(embedding, channels, work_.cumulants, inverse_, traced.on_demand()), order);
    traced.discard();
  }

 private:
  void add(ClosedSums sums, int order) {
    const Integer per_site = work_.scale.denominator(order) * work_.adjacency.sites();
    if (std::optional<Series>& series = results_.free_energy; series && orders_.free_energy >= order) {
      for (const auto& [term, sum] : sums.free_energy) {
        work_.converter.add(series->terms, term, value_of_sum(sum, order, per_site));
      }
      series->order = order;
    }
    if (std::optional<Series>& series = results_.susceptibility; series && orders_.susceptibility >= order) {
      for (const auto& [term, sum] : inversion_.advance(std::move(sums.inverse), orders_.susceptibility == order)) {
        work_.converter.add(series->terms, term, value_of_sum(sum, order, per_site * 3), true);
      }
      series->order = order;
    }
  }

  Workspace& work_;
  Orders orders_;
  Results& results_;
  TraceSplit split_{work_.model, work_.adjacency, orders_, work_.tracing.most_loops};
  InverseSusceptibility inverse_{work_.runner, work_.scale, work_.moments};
  Inversion inversion_{work_.runner, work_.scale, work_.adjacency, work_.symmetry};
};

}  // namespace

std::unique_ptr<Route> closed_route(Workspace& workspace, const Orders& orders, Results& results) {
  return std::make_unique<ClosedRoute>(workspace, orders, results);
}

}  // namespace lcse
