// From the inverse susceptibility G between orbits of sites to the susceptibility. The response v of each site to a
// uniform field obeys G v = 1. As G starts with the unit matrix, the terms of order n are
//
//     v_n = - sum for k = 1..n of G_k v_(n-k).
#pragma once

#include <vector>

#include "embed/terms.hpp"
#include "model/symmetry.hpp"
#include "reduce/response.hpp"
#include "support/step.hpp"
#include "weights/scale.hpp"

namespace lcse {

class Inversion {
 public:
  Inversion(Runner& runner, const Scale& scale, const Adjacency& adjacency, const Symmetry& symmetry);

  /// Takes the lattice sums of G at the next order, and gives the sum of v over the cell, on the same denominator.
  /// After the top order, nothing more can follow.
  Terms advance(Terms inverse, bool is_top_order);

 private:
  using TermList = std::vector<std::pair<Term, Integer>>;

  [[nodiscard]] Terms single_edges() const;

  Runner& runner_;
  const Scale& scale_;
  const Adjacency& adjacency_;
  const Symmetry& symmetry_;
  std::vector<Terms> inverse_;                 // by order
  std::vector<std::vector<TermList>> solved_;  // v by order and orbit
};

}  // namespace lcse
