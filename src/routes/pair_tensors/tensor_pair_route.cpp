// Larkin's equation X = Sigma + Sigma x X, solved in the lattice order by order. X is the static susceptibility and x
// the matrix of bonds, and each has a 3 x 3 block for every orbit of ordered pairs of sites.
#include "routes/pair_tensors/tensor_pair_route.hpp"

#include <fmt/format.h>

#include "algebra/combinatorics.hpp"
#include "model/tensor.hpp"
#include "routes/correlations/pair_orbits.hpp"
#include "routes/pair_tensors/tensor_pair_sums.hpp"

namespace lcse {
namespace {

/// By orbit of pairs; the far ones that have no terms are left out.
using Blocks = std::vector<std::vector<std::pair<Term, Integer>>>;

Blocks blocks_of(const Terms& terms) {
  Blocks blocks;
  for (const auto& [term, value] : terms) {
    if (value.is_zero()) continue;
    blocks.resize(term.first + 1);
    blocks.back().emplace_back(term, value);
  }
  return blocks;
}

struct BlockProduct {
  const Blocks* left;
  const Blocks* right;
  Integer factor;
};

/// Multiplies matrices of blocks, for one task.
class BlockMultiplier {
 public:
  BlockMultiplier(const Neighbourhood& far, const PairOrbits& orbits, int couplings)
      : far_(far), orbits_(orbits), couplings_(couplings) {}

  /// Adds the sum over the sites p of left(s, p) right(p, t), where (s, t) is a pair of this orbit.
  void add(const BlockProduct& product, std::uint32_t orbit) {
    const Neighbourhood::Pair& whole = far_.pairs()[orbits_[orbit].example];
    std::map<std::pair<std::uint32_t, std::uint32_t>, int> ways;
    for (std::uint32_t pair = 1; pair < far_.pairs().size(); ++pair) {
      const std::uint32_t left = orbits_.of(pair);
      if (left >= product.left->size() || far_.pairs()[pair].source != whole.source) continue;
      const std::uint32_t right = orbits_.of(far_.pair_of(far_.pairs()[pair].target, whole.target));
      if (right < product.right->size()) ++ways[{left, right}];
    }
    for (const auto& [parts, count] : ways) {
      const Integer factor = product.factor * count;
      const Rows& right = rows_of((*product.right)[parts.second]);
      for (const WeightMatrix& row : rows_of((*product.left)[parts.first])) {
        for (const WeightTerm& term : row) sum_.add_products(term.row, term, factor, right[term.column]);
      }
    }
  }

  void write(std::uint32_t orbit, Table& rows) {
    for (const WeightTerm& term : sum_.take()) {
      const Term place{static_cast<std::int32_t>(orbit), 3 * term.row + term.column,
                       monomials_.term(term.monomial).powers};
      write_term(rows, place, term.value);
    }
  }

 private:
  using Rows = std::array<WeightMatrix, 3>;

  /// With this task's numbers for the monomials.
  const Rows& rows_of(const Blocks::value_type& block) {
    const auto [entry, is_new] = numbered_.try_emplace(&block);
    if (!is_new) return entry->second;
    for (const auto& [term, value] : block) {
      std::string_view powers(reinterpret_cast<const char*>(&term.powers[1]), couplings_ + 1);
      entry->second[term.second / 3].push_back({monomials_.take_from(powers),
                                                static_cast<std::uint16_t>(term.second / 3),
                                                static_cast<std::uint16_t>(term.second % 3), value});
    }
    return entry->second;
  }

  const Neighbourhood& far_;
  const PairOrbits& orbits_;
  int couplings_;
  BondMonomials monomials_{couplings_};
  MatrixSum sum_{monomials_};
  std::map<const Blocks::value_type*, Rows> numbered_;
};

class TensorPairRoute : public Route {
 public:
  TensorPairRoute(Workspace& workspace, int order, Results& results)
      : work_(workspace), top_(order), series_(results.static_susceptibility.emplace()) {
    series_.variables = {{"a", "a marker: its power 0, 1 or 2 is the axis x, y or z of the spin at `from`"},
                         {"b", "the same for the spin at `to`"},
                         root3_variable()};
    const Neighbourhood near(work_.adjacency, work_.symmetry, 1, 1);
    const PairOrbits orbits(near, Neighbourhood::Pairs::ordered);
    bonds_ = blocks_of(bond_terms(near, orbits));
    Terms free_spins;
    for (int site = 0; site < work_.adjacency.sites(); ++site) {
      const auto orbit = static_cast<std::int32_t>(orbits.of(near.pair_of(site, site)));
      const Integer square = interactions_.free_spin(interactions_.orbit_types[work_.symmetry.site_orbit[site]]);
      for (int axis = 0; axis < 3; ++axis) free_spins[{orbit, 4 * axis}] = square;
    }
    sigma_.push_back(blocks_of(free_spins));
    publish(free_spins, near, orbits, 0);
  }

  void advance(int order) override {
    if (order > top_) return;
    work_.advance_closed(order);
    const Embedding embedding{work_.runner, work_.scale, work_.closed_embedder(), work_.closed, order};
    weights_.require(embedding, Detail::matrix);
    Terms response = sum_tensors_by_pairs(embedding, interactions_, weights_);
    sigma_.push_back(blocks_of(response));

    const Neighbourhood far(work_.adjacency, work_.symmetry, 1, order);
    const PairOrbits orbits(far, Neighbourhood::Pairs::ordered);
    fields_.push_back(blocks_of(multiply("field", order, {{&bonds_, &last_response_, 1}}, far, orbits)));
    // Order n is held times n! (n+1)!, and the bond between two factors takes one order.
    std::vector<BlockProduct> products;
    products.reserve(order);
    for (int k = 0; k < order; ++k) {
      products.push_back(
          {&sigma_[k], &fields_[order - 1 - k], Int128{order} * binomials[order - 1][k] * binomials[order + 1][k + 1]});
    }
    for (const auto& [term, value] : multiply("response", order, products, far, orbits)) response[term] += value;
    publish(response, far, orbits, order);
  }

 private:
  [[nodiscard]] Terms bond_terms(const Neighbourhood& near, const PairOrbits& orbits) const {
    Terms terms;
    for (int index = 0; index < std::ssize(work_.adjacency.darts); ++index) {
      const Dart& dart = work_.adjacency.darts[index];
      const std::uint32_t pair = near.pair_of(dart.from, near.step(index));
      if (orbits[orbits.of(pair)].example != pair) continue;
      for (int entry = 0; entry < 9; ++entry) {
        const LinearForm& form = interactions_.bonds[dart.colour][entry / 3][entry % 3];
        for (const auto& [name, root3, factor] : integer_multiples(form, interactions_.denominator)) {
          Term term{static_cast<std::int32_t>(orbits.of(pair)), entry};
          term.powers[1 + name] = 1;
          term.powers[1 + interactions_.couplings] = root3 ? 1 : 0;
          terms[term] += factor;
        }
      }
    }
    return terms;
  }

  Terms multiply(const char* contents, int order, const std::vector<BlockProduct>& products, const Neighbourhood& far,
                 const PairOrbits& orbits) {
    const auto compute = [&](std::size_t begin, std::size_t end, Table& rows) {
      BlockMultiplier multiplier(far, orbits, interactions_.couplings);
      for (auto orbit = static_cast<std::uint32_t>(begin); orbit < end; ++orbit) {
        for (const BlockProduct& product : products) multiplier.add(product, orbit);
        multiplier.write(orbit, rows);
      }
    };
    const std::string table = fmt::format("embed/tensor_pairs/{}/{}", contents, order);
    work_.runner.run({Stage::embed, order, table, Merge::sum, orbits.size(), compute});
    return read_terms(work_.runner.table(table));
  }

  /// Takes X of the next order, which is that of s = 2 S and in the units of Interactions.
  void publish(const Terms& response, const Neighbourhood& far, const PairOrbits& orbits, int order) {
    last_response_ = blocks_of(response);
    Rational factor = value_of_sum(1, order, interactions_.denominators[order + 1] * 4);
    for (int power = 0; power < order; ++power) factor /= -4 * interactions_.denominator;
    std::vector<Polynomial> by_orbit(orbits.size());
    for (const auto& [term, value] : response) {
      Powers powers(&term.powers[1], &term.powers[1 + interactions_.couplings]);
      for (const int power : {term.second / 3, term.second % 3, int{term.powers[1 + interactions_.couplings]}}) {
        powers.push_back(power);
      }
      add_term(by_orbit[term.first], powers, factor * value.to_mpz());
    }
    add_correlators(series_, far, orbits, by_orbit);
    series_.order = order;
  }

  Workspace& work_;
  int top_;
  Series& series_;
  Interactions interactions_{work_.model, work_.adjacency, work_.symmetry};
  ColouredWeights weights_{work_.runner, interactions_};
  Blocks bonds_;
  std::vector<Blocks> sigma_;   // by order
  std::vector<Blocks> fields_;  // x X, by the order of X
  Blocks last_response_;
};

}  // namespace

std::unique_ptr<Route> tensor_pair_route(Workspace& workspace, int order, Results& results) {
  return std::make_unique<TensorPairRoute>(workspace, order, results);
}

}  // namespace lcse
