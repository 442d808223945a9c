// The step that solves for the response to a uniform field, one order after another. With a series of matrices A
// between the orbits of sites, and the terms of v below order n, it gives
//
//     sum for k = 1..n of A_k v_(n-k).
//
// For the Heisenberg model G v = 1, with the inverse susceptibility G. So A = -G, and the sum is v_n. For any other
// model, v is the field on each axis of a spin and A_k = Sigma_(k-1). The sum is then the mean spin, whose bonds give
// v_n by Larkin's equation.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "embed/terms.hpp"
#include "support/step.hpp"

namespace lcse {

/// The first label of a term is its row. The second is its column in A, and in v it tells several fields apart. All
/// terms are sums over the sites of a row in one cell.
class SeriesSolver {
 public:
  /// A_k, and the factor that brings its product with v_(n-k) to the denominator of order n.
  struct Factor {
    Terms matrix;
    Integer scale;
  };

  /// `sites` has the number of sites of each row.
  SeriesSolver(Runner& runner, std::vector<int> sites) : runner_(runner), sites_(std::move(sites)) {}

  /// Runs the step, which works towards this order of a series. factor(k) gives A_k.
  Terms multiply(const std::string& table, int order, const std::function<Factor(int k)>& factor);
  /// Takes the next order of v, from 0 up.
  void keep(const Terms& solution);

 private:
  using TermList = std::vector<std::pair<Term, Integer>>;

  Runner& runner_;
  std::vector<int> sites_;
  std::vector<std::vector<TermList>> solved_;  // v of one site, by order and row
};

}  // namespace lcse
