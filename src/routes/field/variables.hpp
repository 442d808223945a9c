// The variables of the series in a field, and the arithmetic of polynomials in them.
//
// The field enters through t = tanh(beta h / 2). A spin above 1/2 also brings w = Q(0) / Q(t), with the Q of
// free_spin.hpp. In zero field, t = 0 and w = 1.
#pragma once

#include <vector>

#include "model/results.hpp"
#include "routes/field/tanh_polynomial.hpp"

namespace lcse::field {

/// The couplings, t, a w for each spin above 1/2, and sqrt(3) if H has it.
class Variables {
 public:
  explicit Variables(const Model& model);

  /// Those after the couplings, with their meanings.
  [[nodiscard]] std::vector<Variable> list() const;
  /// The values of 2S, rising.
  [[nodiscard]] const std::vector<int>& spins() const { return spins_; }

  [[nodiscard]] Polynomial number(const Rational& value) const;
  /// -beta times a sum of couplings.
  [[nodiscard]] Polynomial minus_beta_times(const LinearForm& form) const;
  [[nodiscard]] Polynomial in_t(const TanhPolynomial& weight) const;
  /// 1 / Q^power, for the Q of free_spin.hpp.
  [[nodiscard]] Polynomial inverse_q(int twice_spin, int power) const;
  /// <Sz> of a free spin.
  [[nodiscard]] Polynomial mean(int twice_spin) const;
  /// The derivative by beta h, where all sites have one spin.
  [[nodiscard]] Polynomial derivative(const Polynomial& terms) const;
  /// The same with sqrt(3) to the power 0 or 1.
  [[nodiscard]] Polynomial reduced(const Polynomial& terms) const;

 private:
  [[nodiscard]] int place_of_w(int twice_spin) const;

  std::vector<int> spins_;
  int place_of_t_;
  bool has_root_ = false;
  int size_ = 0;
};

}  // namespace lcse::field
