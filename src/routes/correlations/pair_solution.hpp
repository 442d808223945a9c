// From the lattice sums of F and Sigma to the correlators: solves the two equations of
// routes/correlations/pair_weights.hpp in the lattice, order by order.
//
//     nu = 0:     X(s, t) = -(sum over sites k of F(s, k) X(k, t) / c_k)
//     nu != 0:    X(s, t) = Sigma(s, t) + sum over sites k and their bonds k-l of Sigma(s, k) x_kl X(l, t) / 3
//
// F and Sigma start at order 1 here, so the right sides need X only at lower orders.
#pragma once

#include <vector>

#include "embed/terms.hpp"
#include "routes/correlations/pair_orbits.hpp"
#include "routes/correlations/pair_weights.hpp"
#include "support/step.hpp"

namespace lcse {

class PairSolution {
 public:
  PairSolution(Runner& runner, const Scale& scale, const Casimirs& casimirs, const std::vector<int>& site_spins)
      : runner_(runner), scale_(scale), casimirs_(casimirs), site_spins_(site_spins) {}

  /// Takes sum_by_pairs at the next order n, and gives <s_i . s_j> with the same labels and denominator. The channels
  /// are its static value, what the other frequencies add at equal times, and g_1, g_2, ...; or the value at equal
  /// times alone. `far` must reach as far as n bonds.
  Terms advance(const Neighbourhood& far, const PairOrbits& orbits, const Terms& sums, Timing timing);

 private:
  /// The terms of one pair of sites, with l in place of their second label.
  using TermList = std::vector<std::pair<Term, Integer>>;
  struct PairTerms {
    TermList statics;
    TermList dynamics;
  };
  using ByOrbit = std::vector<PairTerms>;
  class Products;

  [[nodiscard]] static ByOrbit by_orbit(const Terms& terms);
  [[nodiscard]] ByOrbit single_edges(const Neighbourhood& far, const PairOrbits& orbits) const;
  void multiply(const Neighbourhood& far, const PairOrbits& orbits, std::uint32_t orbit, Products& products) const;

  Runner& runner_;
  const Scale& scale_;
  const Casimirs& casimirs_;
  const std::vector<int>& site_spins_;
  std::vector<ByOrbit> weights_{1};  // F and Sigma, by order
  std::vector<ByOrbit> solved_;      // X, by order
};

}  // namespace lcse
