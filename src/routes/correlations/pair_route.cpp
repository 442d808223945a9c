#include "routes/correlations/pair_route.hpp"

#include <algorithm>

#include "algebra/combinatorics.hpp"
#include "routes/correlations/pair_solution.hpp"
#include "routes/correlations/pair_sums.hpp"

namespace lcse {
namespace {

/// Unlike spins take the denominators of any spin above 1/2. The digits of a symbolic spin must also hold the factors
/// of the other spins, one for each end of an edge at most, and those of up to n derivatives in time.
Scale pair_scale(const Workspace& work, int order) {
  const Model& model = work.model;
  if (!model.spin.is_symbolic()) return Scale(model.has_one_spin() ? model.spin : Spin{2});
  const int highest = std::ranges::max(model.twice_spins());
  mpz_class bound = sum_bound(work.adjacency, order) * Integer(factorials[order]).to_mpz() << (order + 1);
  for (int vertex = 0; vertex <= order; ++vertex) bound *= (highest + 1) * (highest + 1);
  return Scale(model.spin, order + 1, bound);
}

Variable moment_variable() {
  return {"u",
          "a marker for the moment: the coefficient of u^r is beta^r times frequency moment r, so set u = 0 for "
          "the correlator at equal times"};
}

class PairRoute : public Route {
 public:
  PairRoute(Workspace& workspace, const Orders& orders, Results& results)
      : work_(workspace),
        orders_(orders),
        results_(results),
        top_(std::max({orders.structure_factor, orders.static_susceptibility, orders.dynamics}).value_or(0)) {
    if (orders.structure_factor) results.structure_factor = free_spins();
    if (orders.static_susceptibility) results.static_susceptibility = free_spins();
    if (orders.dynamics) results.dynamics = free_spins({moment_variable()});
  }

  void advance(int order) override {
    if (order > top_) return;
    work_.advance_closed(order);
    const Timing timing = timing_at(order);
    const Embedder& embedder = work_.closed_embedder();
    const auto spins = [&](const Multigraph& skeleton) { return spins_on(skeleton, embedder, site_spins_); };
    weights_.advance(work_.closed, spins, timing, order == top_);
    const Terms sums =
        sum_by_pairs({work_.runner, scale_, embedder, work_.closed, order}, weights_, casimirs_, site_spins_, timing);
    if (order == top_) weights_.discard_top();

    const Neighbourhood far(work_.adjacency, work_.symmetry, 1, order);
    const PairOrbits orbits(far);
    const Terms solved = solution_.advance(far, orbits, sums, timing);
    for (const SeriesKind& kind : series_kinds) {
      std::optional<Series>& series = results_.*kind.series;
      if (!kind.by_pairs || !series || orders_.*kind.order < order) continue;
      add_correlators(*series, far, orbits, polynomials(kind, solved, orbits.size(), order));
      series->order = order;
    }
  }

 private:
  /// The least that the weights of this order must hold, for their own series and for the subtractions above them.
  [[nodiscard]] Timing timing_at(int order) const {
    if (orders_.dynamics >= order || order + 3 <= top_) return Timing::dynamics;
    return orders_.static_susceptibility >= order || order < top_ ? Timing::statics : Timing::equal_time;
  }

  [[nodiscard]] Series free_spins(std::vector<Variable> variables = {}) const {
    Series series{.variables = std::move(variables)};
    for (int site = 0; site < std::ssize(site_spins_); ++site) {
      Polynomial terms;
      add_converted(terms, {}, casimirs_.of(site_spins_[site]), Rational(1, 12),
                    series.variables.empty() ? std::nullopt : std::optional(0));
      series.correlators.push_back({site, site, Cell(work_.adjacency.dimension), terms});
    }
    return series;
  }

  /// polynomial += factor * value * term, times the power `moment` of the last variable if there is one.
  void add_converted(Polynomial& polynomial, Term term, const Integer& value, const Rational& factor,
                     std::optional<int> moment) const {
    Polynomial converted;
    for (const Integer& digit : scale_.digits(value)) {
      work_.converter.add(moment ? converted : polynomial, term, factor * digit.to_mpz());
      ++term.powers[0];
    }
    for (const auto& [powers, coefficient] : converted) {
      Powers longer = powers;
      longer.push_back(moment.value_or(0));
      add_term(polynomial, longer, coefficient);
    }
  }

  /// The terms of one order for each orbit of pairs. <Sz Sz> is a third of <s.s> / 4.
  ///
  /// By detailed balance, beta^r times frequency moment r is g_l / 2 for r = 2l - 1, and for r = 2l the sum over k of
  /// B_2k / (2k)! g_(l+k).
  [[nodiscard]] std::vector<Polynomial> polynomials(const SeriesKind& kind, const Terms& solved, std::size_t orbits,
                                                    int order) const {
    const bool has_moments = kind.series == &Results::dynamics;
    const int equal_time_channels = kind.series == &Results::static_susceptibility ? 1 : 2;
    const Rational unit = value_of_sum(1, order, scale_.denominator(order) * 12);
    std::vector<Polynomial> by_orbit(orbits);
    for (const auto& [term, value] : solved) {
      Polynomial& polynomial = by_orbit[term.first];
      if (term.second < equal_time_channels) {
        add_converted(polynomial, term, value, unit, has_moments ? std::optional(0) : std::nullopt);
      } else if (has_moments) {
        const int l = term.second - 1;
        add_converted(polynomial, term, value, unit / 2, 2 * l - 1);
        for (int k = 0; k < l; ++k) add_converted(polynomial, term, value, unit * bernoulli_weight(k), 2 * (l - k));
      }
    }
    return by_orbit;
  }

  Workspace& work_;
  Orders orders_;
  Results& results_;
  int top_;
  std::vector<int> site_spins_ = work_.model.twice_spins();
  Scale scale_ = pair_scale(work_, top_);
  Casimirs casimirs_{site_spins_, scale_};
  PairReduction weights_{work_.runner, scale_, casimirs_};
  PairSolution solution_{work_.runner, scale_, casimirs_, site_spins_};
};

}  // namespace

std::unique_ptr<Route> pair_route(Workspace& workspace, const Orders& orders, Results& results) {
  return std::make_unique<PairRoute>(workspace, orders, results);
}

}  // namespace lcse
