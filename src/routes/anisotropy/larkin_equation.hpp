// From Sigma to the response of each spin to a uniform field, order by order.
//
// A spin feels the field h = g^T B, and through its bonds x the spins around it. By Larkin's equation its mean is
//
//     s = Sigma v,     v = h + x s,
//
// which is the same on all sites of an orbit.
#pragma once

#include <vector>

#include "embed/series_solver.hpp"
#include "routes/anisotropy/tensor_sums.hpp"

namespace lcse {

/// Terms have the labels 3 * orbit + axis of the spin, and 3 * (1 + number of the name in g) + axis of the field.
class LarkinEquation {
 public:
  LarkinEquation(Runner& runner, const Model& model, const Adjacency& adjacency, const Symmetry& symmetry,
                 const Interactions& interactions);

  /// Takes the sums of the next order, from 0 up, and gives s at that order, per cell. Order 0 needs no terms.
  Terms advance(const TensorSums& sums);
  /// What s at that order has been multiplied by, besides the denominators of the couplings.
  [[nodiscard]] Integer denominator(int order) const;

 private:
  /// sums[term] += a * b, with sqrt(3)^2 = 3.
  void add_reduced(Terms& sums, Term term, Integer a, const Integer& b) const;
  [[nodiscard]] Terms exchange_field(const Terms& spins) const;

  const Adjacency& adjacency_;
  const Symmetry& symmetry_;
  const Interactions& interactions_;
  SeriesSolver solver_;
  mpz_class g_denominator_ = 1;
  std::vector<int> examples_;  // a site of each orbit
  std::vector<Terms> sigma_;   // by order, as whole matrices
  SigmaDetail last_detail_ = Detail::matrix;
  Terms last_spins_;
};

}  // namespace lcse
