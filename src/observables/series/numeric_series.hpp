// From an exact polynomial in several couplings to a floating-point series in one variable.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "model/results.hpp"
#include "observables/common/question.hpp"

namespace lcse {

/// Chooses the variable of a series: beta times the energy of the strongest term.
///
/// A bond counts with the largest entry of its matrix, times sqrt(X_from X_to) / (3/4), where X = S(S+1). A single-ion
/// term counts with about the spread of its levels: D for spin 1, and nothing for spin 1/2.
class EnergyScale {
 public:
  explicit EnergyScale(const Model& model);
  [[nodiscard]] double operator()(const Couplings& couplings) const;
  /// A series without its coefficients.
  [[nodiscard]] ScaledSeries blank_series(const Couplings& couplings, const PadeOptions& options) const;
  /// The energy that one unit of this coupling stands for; 0 if it has no effect.
  [[nodiscard]] double per_unit(int coupling) const { return per_unit_[coupling]; }
  [[nodiscard]] std::size_t couplings() const { return per_unit_.size(); }

 private:
  using Energy = std::vector<std::pair<int, double>>;  // the factor of each coupling

  std::vector<Energy> energies_;
  std::vector<double> per_unit_;
};

/// The values of monomials in the first `count` couplings, in units of the energy scale.
class CouplingPowers {
 public:
  CouplingPowers(const Couplings& couplings, std::size_t count, double energy, int order) : powers_(count, {1}) {
    for (std::size_t i = 0; i < count; ++i) {
      for (int n = 1; n <= order; ++n) powers_[i][n] = energy > 0 ? powers_[i][n - 1] * couplings[i] / energy : 0;
    }
  }

  double operator()(const Powers& monomial) const {
    double product = 1;
    for (std::size_t i = 0; i < powers_.size(); ++i) product *= powers_[i][monomial[i]];
    return product;
  }

 private:
  std::vector<std::array<double, limits::order + 1>> powers_;
};

/// The terms as a tree in which each monomial is its parent times one variable.
class NumericSeries {
 public:
  /// For terms in the couplings alone. Those past `order` are left out.
  NumericSeries(const Polynomial& terms, int order);
  /// For the free energy or the susceptibility of any model, which may hold sqrt(3) and the names in g. A tensor is
  /// taken along the axes: n . chi . n.
  NumericSeries(const Series& series, const Model& model, const FieldAxes& axes = {});
  /// The coefficients of the powers of energy / T.
  [[nodiscard]] Coefficients at(const Couplings& couplings, double energy) const;
  [[nodiscard]] int order() const { return order_; }
  /// The multiplications that `at` makes.
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }

 private:
  struct Node {
    double coefficient = 0;
    std::int16_t depth = 0;
    std::int16_t order = 0;
    int variable = 0;
  };

  void build_tree(const std::map<Powers, double>& terms);

  int order_;
  int couplings_ = 0;
  std::size_t variables_ = 0;  // how many values the terms need
  double constant_ = 0;
  std::vector<Node> nodes_;  // depth first
};

}  // namespace lcse
