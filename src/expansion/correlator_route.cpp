#include "expansion/correlator_route.hpp"

#include <algorithm>
#include <tuple>

namespace lcse {
namespace {

class CorrelatorRoute : public Route {
 public:
  CorrelatorRoute(Workspace& workspace, int top_order, Series& series)
      : work_(workspace), top_order_(top_order), series_(series) {
    for (int site = 0; site < work_.adjacency.sites(); ++site) {
      series.correlators.push_back({site, site, Cell(work_.adjacency.dimension), work_.free_spin()});
    }
  }

  void advance(int order) override {
    if (order > top_order_) return;
    // The weights of the correlators rest on the cumulants of the closed graphs, too.
    work_.advance_closed(order);
    work_.require_closed_cumulants();
    const Neighbourhood far(work_.adjacency, work_.symmetry, (order + 1) / 2, order);
    const Embedder embedder(far);
    open_.advance([&](const Multigraph& skeleton) { return embedder.fits(skeleton); });
    work_.cumulants.require(correlator_graphs(open_, order));
    const std::vector<std::uint32_t> orbit_of = far.pair_orbits(Neighbourhood::Pairs::unordered);
    const Terms sums = sum_open_graphs({work_.runner, work_.scale, embedder, open_, order}, orbit_of, work_.cumulants);

    std::vector<int> orbit_sizes(orbit_of.size());
    for (const std::uint32_t orbit : orbit_of) ++orbit_sizes[orbit];
    std::vector<Polynomial> by_orbit(orbit_of.size());
    for (const auto& [term, sum] : sums) {
      // <Sz Sz> is a third of <s.s> / 4.
      const Integer denominator = work_.scale.denominator(order + 1) * (12 * orbit_sizes[term.first]);
      work_.converter.add(by_orbit[term.first], term, value_of_sum(sum, order, denominator));
    }

    const auto place = [](const Correlator& correlator) {
      return std::tie(correlator.from, correlator.to, correlator.cell);
    };
    std::vector<Correlator>& all = series_.correlators;
    const auto known = std::ssize(all);
    for (std::uint32_t pair = 1; pair < orbit_of.size(); ++pair) {
      Correlator found{far.pairs()[pair].source, far.site_of(far.pairs()[pair].target), far.cell(pair),
                       by_orbit[orbit_of[pair]]};
      if (found.terms.empty()) continue;
      const auto same = std::ranges::lower_bound(all.begin(), all.begin() + known, place(found), {}, place);
      if (same != all.begin() + known && place(*same) == place(found)) {
        same->terms.merge(found.terms);
      } else {
        all.push_back(std::move(found));
      }
    }
    std::ranges::sort(all, {}, place);
    series_.order = order;
  }

 private:
  Workspace& work_;
  int top_order_;
  Series& series_;
  Census open_{work_.runner, Closure::open};
};

}  // namespace

std::unique_ptr<Route> correlator_route(Workspace& workspace, int order, Results& results) {
  return std::make_unique<CorrelatorRoute>(workspace, order, results.structure_factor.emplace());
}

}  // namespace lcse
