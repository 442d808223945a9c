// From Sigma to the response of each spin to a uniform field, order by order.
//
// A spin feels the field h = g^T B, and through its bonds x the spins around it. By Larkin's equation its mean is
//
//     s = Sigma (h + x s),
//
// which is the same on all sites of an orbit.
#pragma once

#include <vector>

#include "routes/anisotropy/axis_weights.hpp"
#include "routes/anisotropy/interactions.hpp"
#include "support/step.hpp"

namespace lcse {

/// Terms have the labels 3 * orbit + axis of the spin, and 3 * (1 + number of the name in g) + axis of the field.
class UniformResponse {
 public:
  UniformResponse(Runner& runner, const Model& model, const Adjacency& adjacency, const Symmetry& symmetry,
                  const Interactions& interactions, AxisWeights& weights);

  /// Takes TensorSums::sigma of the next order, from 0 up, and gives s at that order. Order 0 needs no terms.
  Terms advance(const Terms& sigma);
  /// What s at that order has been multiplied by, besides the denominators of the couplings.
  [[nodiscard]] Integer denominator(int order) const;

 private:
  using Rows = std::vector<std::vector<std::pair<Term, Integer>>>;

  [[nodiscard]] Rows by_rows(const Terms& terms) const;
  [[nodiscard]] Terms exchange_field(const Rows& spins) const;
  void multiply(int row, int sigma_order, Terms& sums) const;

  Runner& runner_;
  const Adjacency& adjacency_;
  const Symmetry& symmetry_;
  const Interactions& interactions_;
  Integer unit_;
  mpz_class g_denominator_ = 1;
  std::vector<int> examples_;  // a site of each orbit
  Terms free_spins_;           // Sigma at order 0
  std::vector<Rows> sigma_;    // by order, for one site of the row's orbit
  std::vector<Rows> fields_;   // h, then x s of each order
  Rows last_spins_;
};

}  // namespace lcse
