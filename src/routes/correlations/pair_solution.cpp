#include "routes/correlations/pair_solution.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algebra/combinatorics.hpp"
#include "routes/correlations/frequency_sum.hpp"
#include "support/flat_map.hpp"

namespace lcse {

/// The products that add up to X at one pair of sites, by monomial and l.
class PairSolution::Products {
 public:
  /// `colour` is that of a bond between the two factors, if there is one.
  void add(const TermList& left, const TermList& right, const Integer& factor, std::optional<int> colour = {}) {
    if (right.empty()) return;
    for (auto [first, value] : left) {
      if (colour) ++first.powers[*colour + 1];
      value = value * factor;
      for (const auto& [second, other] : right) {
        Term term{0, first.second + second.second};
        for (std::size_t i = 0; i < term.powers.size(); ++i) term.powers[i] = first.powers[i] + second.powers[i];
        sums_[term].add_product(value, other);
      }
    }
  }

  /// The static products are times `casimirs`, and the others times 3.
  void write(Table& rows, int orbit, int order, Timing timing, const Integer& casimirs, const FrequencySum& sum) const {
    std::map<Term, std::vector<Integer>> by_monomial;
    for (const auto& [term, value] : sums_) {
      std::vector<Integer>& g = by_monomial[{orbit, 0, term.powers}];
      g.resize(order / 2 + 1);
      g[term.second] = value.divided_exactly(term.second == 0 ? casimirs : Integer(3));
    }
    for (auto& [monomial, g] : by_monomial) {
      Integer others = sum({g.begin() + 1, g.end()});
      if (timing == Timing::equal_time) g[0] += others;
      g.insert(g.begin() + 1, std::move(others));
      for (Term term = monomial; term.second < channels_of(timing, order); ++term.second) {
        write_term(rows, term, g[term.second]);
      }
    }
  }

 private:
  FlatMap<Term, Integer> sums_;
};

PairSolution::ByOrbit PairSolution::by_orbit(const Terms& terms) {
  ByOrbit lists(terms.empty() ? 0 : terms.rbegin()->first.first + 1);
  for (const auto& [term, value] : terms) {
    if (term.second == 0) lists[term.first].statics.emplace_back(term, value);
    if (term.second > 1) lists[term.first].dynamics.emplace_back(Term{term.first, term.second - 1, term.powers}, value);
  }
  return lists;
}

PairSolution::ByOrbit PairSolution::single_edges(const Neighbourhood& far, const PairOrbits& orbits) const {
  const Adjacency& adjacency = far.adjacency();
  ByOrbit lists(orbits.size());
  for (int index = 0; index < std::ssize(adjacency.darts); ++index) {
    const Dart& dart = adjacency.darts[index];
    const Integer ends = casimirs_.of(site_spins_[dart.from]) * casimirs_.of(site_spins_[dart.to]);
    Term term{0, 0};
    term.powers[dart.colour + 1] = 1;
    lists[orbits.of(far.pair_of(dart.from, far.step(index)))].statics = {
        {term, (ends * scale_.denominator(1)).divided_exactly(3) * -1}};
  }
  return lists;
}

// X_st = -(F c^-1 X)_st at nu = 0, and g(X) = g(Sigma) - g(Sigma) x g(X) / 3, without the first term here.
// A site k that lies too far from t for the neighbourhood cannot be mistaken for a near one: both would be within
// reach of s.
void PairSolution::multiply(const Neighbourhood& far, const PairOrbits& orbits, std::uint32_t orbit,
                            Products& products) const {
  const int n = static_cast<int>(solved_.size());
  const Adjacency& adjacency = far.adjacency();
  const Neighbourhood::Pair& ends = far.pairs()[orbits[orbit].example];
  const auto onward = [&](int order, SiteCode from) {
    const std::uint32_t rest = orbits.of(far.pair_of(from, ends.target));
    return rest < solved_[order].size() ? &solved_[order][rest] : nullptr;
  };
  for (int p = 1; p <= n; ++p) {
    const Integer static_factor = scale_.join(p, n - p) * -binomials[n][p];
    const Integer dynamic_factor = p + 3 > n ? Integer() : static_factor * (n - p) * scale_.ratio(n - p, n - p - 1);
    // The pairs of one source follow each other by distance, and a bridgeless graph spans at most half its order.
    for (std::uint32_t pair = far.pair_of(ends.source, ends.source); pair < far.pairs().size(); ++pair) {
      const Neighbourhood::Pair& middle = far.pairs()[pair];
      if (middle.source != ends.source || 2 * middle.distance > std::max(p, 2)) break;
      if (orbits.of(pair) >= weights_[p].size()) continue;
      const PairTerms& weights = weights_[p][orbits.of(pair)];
      const int site = far.site_of(middle.target);
      if (const PairTerms* rest = onward(n - p, middle.target)) {
        products.add(weights.statics, rest->statics, static_factor * casimirs_.share(site_spins_[site]));
      }
      for (int dart = adjacency.first[site]; p + 3 <= n && dart < adjacency.first[site + 1]; ++dart) {
        if (const PairTerms* rest = onward(n - p - 1, far.cell_of(middle.target) + far.step(dart))) {
          products.add(weights.dynamics, rest->dynamics, dynamic_factor, far.colour(dart));
        }
      }
    }
  }
}

Terms PairSolution::advance(const Neighbourhood& far, const PairOrbits& orbits, const Terms& sums, Timing timing) {
  if (solved_.empty()) {
    Terms on_site;
    for (int site = 0; site < std::ssize(site_spins_); ++site) {
      on_site[{static_cast<int>(orbits.of(far.pair_of(site, site))), 0}] = casimirs_.of(site_spins_[site]);
    }
    solved_.push_back(by_orbit(on_site));
  }
  const int order = static_cast<int>(solved_.size());
  weights_.push_back(order == 1 ? single_edges(far, orbits) : by_orbit(sums));
  const FrequencySum frequency_sum(order);
  const auto solve = [&](std::size_t orbit, Table& rows) {
    Products products;
    multiply(far, orbits, orbit, products);
    products.write(rows, static_cast<int>(orbit), order, timing, casimirs_.product(), frequency_sum);
  };
  const std::string table = fmt::format("embed/correlators/{}/{}/{}", casimirs_.name(), order, name_of(timing));
  runner_.run({Stage::embed, order, table, Merge::collect, orbits.size(), each_item(solve)});

  Terms terms = read_terms(runner_.table(table));
  for (const auto& [term, value] : sums) {
    if (term.second > 0) terms[term] += value;
  }
  solved_.push_back(by_orbit(terms));
  return terms;
}

}  // namespace lcse
