#include "routes/heisenberg/closed_route.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algebra/combinatorics.hpp"
#include "embed/series_solver.hpp"
#include "routes/one_coupling/site_sums.hpp"
#include "routes/one_coupling/split.hpp"
#include "routes/one_coupling/traced_weights.hpp"

namespace lcse {
namespace {

/// G between the orbits of sites, as a matrix for the solver. Summing over its columns or its rows leaves the first.
Terms summed_over(const Terms& terms, bool rows, bool columns) {
  Terms sums;
  for (const auto& [term, value] : terms) {
    // G is symmetric, so its row sums serve as its column sums.
    const int column = rows ? term.first : term.second;
    sums[{rows ? 0 : std::max(term.first, 0), columns ? 0 : std::max(column, 0), term.powers}] += value;
  }
  std::erase_if(sums, [](const auto& entry) { return entry.second.is_zero(); });
  return sums;
}

class ClosedRoute : public Route {
 public:
  ClosedRoute(Workspace& workspace, const Orders& orders, Results& results)
      : work_(workspace), orders_(orders), results_(results) {
    if (orders.free_energy) results.free_energy = Series{};
    if (orders.susceptibility) results.susceptibility = Series{0, work_.free_spin()};
    Terms ones;
    for (const int sites : work_.symmetry.orbit_sizes) ones.emplace(Term{static_cast<int>(ones.size())}, sites);
    solver_.keep(ones);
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
      for (const auto& [term, sum] : solve(std::move(sums.inverse), order)) {
        work_.converter.add(series->terms, term, value_of_sum(sum, order, per_site * 3), true);
      }
      series->order = order;
    }
  }

  /// G at order 1.
  [[nodiscard]] Terms single_edges() const {
    const Scale& scale = work_.scale;
    const std::vector<Integer> weight = scale.digits((scale.casimir() * scale.denominator(1)).divided_exactly(3) * -1);
    Terms terms;
    for (const Dart& dart : work_.adjacency.darts) {
      Term term{work_.symmetry.site_orbit[dart.from], work_.symmetry.site_orbit[dart.to]};
      term.powers[dart.colour + 1] = 1;
      for (; term.powers[0] < weight.size(); ++term.powers[0]) terms[term] += weight[term.powers[0]];
    }
    return terms;
  }

  /// Takes the lattice sums of G at this order, and solves G v = 1 for the response v of each orbit of sites. The top
  /// order needs only the total. The matrices are the same whatever the detail of the sums, as resuming requires.
  Terms solve(Terms inverse, int order) {
    inverse_sums_.push_back(order == 1 ? single_edges() : std::move(inverse));
    const bool total_only = orders_.susceptibility == order && work_.symmetry.orbit_sizes.size() > 1;
    const std::string table = fmt::format("embed/susceptibility/{}/{}", order, total_only ? "total" : "rows");
    Terms response = solver_.multiply(table, order, [&](int k) {
      return SeriesSolver::Factor{summed_over(inverse_sums_[k - 1], total_only, k == order),
                                  work_.scale.join(k, order - k) * -binomials[order][k]};
    });
    if (!total_only) solver_.keep(response);
    return summed_over(response, true, true);
  }

  Workspace& work_;
  Orders orders_;
  Results& results_;
  TraceSplit split_{work_.model, work_.adjacency, orders_, work_.tracing.most_loops};
  InverseSusceptibility inverse_{work_.runner, work_.scale, work_.moments};
  std::vector<Terms> inverse_sums_;  // G, from order 1
  SeriesSolver solver_{work_.runner, work_.symmetry.orbit_sizes};
};

}  // namespace

std::unique_ptr<Route> closed_route(Workspace& workspace, const Orders& orders, Results& results) {
  return std::make_unique<ClosedRoute>(workspace, orders, results);
}

}  // namespace lcse
