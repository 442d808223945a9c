#include "pipeline/expansion.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <tuple>

#include "embed/inversion.hpp"
#include "embed/sum_steps.hpp"
#include "series/combinatorics.hpp"

namespace lcse {
namespace {

int highest(const Orders& orders) {
  return std::max({orders.free_energy, orders.susceptibility, orders.structure_factor}).value_or(0);
}

class Expansion {
 public:
  Expansion(const Model& model, const Orders& orders, Runner& runner, Cutting cutting)
      : orders_(orders),
        runner_(runner),
        cutting_(cutting),
        results_{model, {}, {}, {}},
        adjacency_(model.lattice),
        symmetry_(adjacency_),
        scale_(model.spin, highest(orders) + (orders.structure_factor == highest(orders) ? 1 : 0),
               sum_bound(adjacency_, highest(orders))) {
    Polynomial free_spin;
    converter_.add(free_spin, Term{}, Rational(1, 3), true);
    if (orders.free_energy) results_.free_energy = Series{};
    if (orders.susceptibility) results_.susceptibility = Series{0, free_spin};
    if (orders.structure_factor) {
      StructureFactor& on_site = results_.structure_factor.emplace();
      for (int site = 0; site < adjacency_.sites(); ++site) {
        on_site.correlators.push_back({site, site, Cell(adjacency_.dimension), free_spin});
      }
    }
  }

  Results run(const std::function<void(const Results&)>& on_order) {
    for (int order = 1; order <= highest(orders_); ++order) {
      advance(order);
      if (on_order) on_order(results_);
    }
    return std::move(results_);
  }

 private:
  void advance(int order) {
    // The weights of the correlators rest on the cumulants of the closed graphs, too.
    const bool correlators = orders_.structure_factor >= order;
    const int radius = (order + 1) / 2;
    if (!near_ || near_->radius() != radius)
      near_ = std::make_unique<Neighbourhood>(adjacency_, symmetry_, radius, radius);
    const Embedder embedder(*near_);
    closed_.advance([&](const Multigraph& skeleton) { return embedder.fits(skeleton); });
    const Table& graphs = closed_.multigraphs();

    Channels channels{orders_.free_energy >= order, std::nullopt, {}};
    if (orders_.susceptibility >= order) {
      const auto detail = static_cast<Detail>(std::min(orders_.susceptibility.value_or(0) - order, 2));
      inverse_.require(graphs, order, detail);
      channels.inverse = symmetry_.orbit_sizes.size() == 1 ? Detail::total : detail;
    }
    if (channels.free_energy || correlators) {
      const auto list = [&](std::size_t item, const GraphVisitor& visit) {
        visit(Multigraph::from_key(graphs[item].key));
      };
      cumulants_.require({fmt::format("cumulants/{}", order), order, graphs.size(), list});
    }
    add_closed(sum_closed_graphs({runner_, scale_, embedder, closed_, order, cutting_}, channels, cumulants_, inverse_),
               order);
    if (correlators && results_.structure_factor) add_correlators(*results_.structure_factor, order);
  }

  /// A sum of order n, divided by the rest of its denominator.
  [[nodiscard]] static Rational value_of(const Integer& sum, int order, const Integer& denominator) {
    Rational value(sum.to_mpz(), (denominator * factorials[order]).to_mpz());
    value.canonicalize();
    return value;
  }

  void add_closed(ClosedSums sums, int order) {
    const Integer per_site = scale_.denominator(order) * adjacency_.sites();
    if (std::optional<Series>& series = results_.free_energy; series && orders_.free_energy >= order) {
      for (const auto& [term, sum] : sums.free_energy)
        converter_.add(series->terms, term, value_of(sum, order, per_site));
      series->order = order;
    }
    if (std::optional<Series>& series = results_.susceptibility; series && orders_.susceptibility >= order) {
      for (const auto& [term, sum] : inversion_.advance(std::move(sums.inverse), orders_.susceptibility == order)) {
        converter_.add(series->terms, term, value_of(sum, order, per_site * 3), true);
      }
      series->order = order;
    }
  }

  void add_correlators(StructureFactor& structure_factor, int order) {
    const Neighbourhood far(adjacency_, symmetry_, (order + 1) / 2, order);
    const Embedder embedder(far);
    open_.advance([&](const Multigraph& skeleton) { return embedder.fits(skeleton); });
    cumulants_.require(correlator_graphs(open_, order));
    const std::vector<std::uint32_t> orbit_of = far.pair_orbits(Neighbourhood::Pairs::unordered);
    const Terms sums = sum_open_graphs({runner_, scale_, embedder, open_, order}, orbit_of, cumulants_);

    std::vector<int> orbit_sizes(orbit_of.size());
    for (const std::uint32_t orbit : orbit_of) ++orbit_sizes[orbit];
    std::vector<Polynomial> by_orbit(orbit_of.size());
    for (const auto& [term, sum] : sums) {
      // <Sz Sz> is a third of <s.s> / 4.
      const Integer denominator = scale_.denominator(order + 1) * (12 * orbit_sizes[term.first]);
      converter_.add(by_orbit[term.first], term, value_of(sum, order, denominator));
    }

    const auto place = [](const Correlator& correlator) {
      return std::tie(correlator.from, correlator.to, correlator.cell);
    };
    std::vector<Correlator>& all = structure_factor.correlators;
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
    structure_factor.order = order;
  }

  Orders orders_;
  Runner& runner_;
  Cutting cutting_;
  Results results_;
  Adjacency adjacency_;
  Symmetry symmetry_;
  Scale scale_;
  TermConverter converter_{results_.model, adjacency_};
  std::unique_ptr<Neighbourhood> near_;
  Census closed_{runner_, Closure::closed};
  Census open_{runner_, Closure::open};
  Moments moments_{runner_, scale_};
  Cumulants cumulants_{runner_, scale_, moments_};
  InverseSusceptibility inverse_{runner_, scale_, moments_};
  Inversion inversion_{runner_, scale_, adjacency_, symmetry_};
};

}  // namespace

Results expand(const Model& model, const Orders& orders, Runner& runner,
               const std::function<void(const Results&)>& on_order) {
  return Expansion(model, orders, runner, Cutting::if_cheaper).run(on_order);
}

Results expand_cutting(Cutting cutting, const Model& model, const Orders& orders, Runner& runner) {
  return Expansion(model, orders, runner, cutting).run({});
}

}  // namespace lcse
