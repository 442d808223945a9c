// From an exact polynomial in several couplings to a floating-point series in one variable.
#pragma once

#include <vector>

#include "analysis/resummation.hpp"
#include "model/results.hpp"

namespace lcse {

/// A value for each of the lattice's couplings.
using Couplings = std::vector<double>;

/// Chooses the variable of a series: beta times the strongest bond, times S(S+1) / (3/4).
class EnergyScale {
 public:
  explicit EnergyScale(const Model& model);
  [[nodiscard]] double operator()(const Couplings& couplings) const;
  /// A series without its coefficients.
  [[nodiscard]] ScaledSeries blank_series(const Couplings& couplings, const PadeOptions& options) const;
  /// The energy that one unit of this coupling stands for; 0 if it has no bond.
  [[nodiscard]] double per_unit(int coupling) const { return per_unit_[coupling]; }
  [[nodiscard]] std::size_t couplings() const { return per_unit_.size(); }

 private:
  std::vector<double> per_unit_;
};

/// The terms as a tree in which each monomial is its parent times one coupling.
class NumericSeries {
 public:
  /// Terms past `order` are left out.
  NumericSeries(const Polynomial& terms, int order);
  /// The coefficients of the powers of energy / T.
  [[nodiscard]] Coefficients at(const Couplings& couplings, double energy) const;
  [[nodiscard]] int order() const { return order_; }
  /// The multiplications that `at` makes.
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }

 private:
  struct Node {
    double coefficient = 0;
    int order = 0;  // also its depth
    int coupling = 0;
  };

  int order_;
  double constant_ = 0;
  std::vector<Node> nodes_;  // depth first
};

}  // namespace lcse
