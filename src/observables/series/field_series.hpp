// From the exact series in a field to numbers: the terms of ln Z, each as a Taylor series around some b = beta h.
//
// In powers of t = tanh(b / 2), terms of order 1 cancel near saturation to leave one of order exp(-b). So each
// polynomial is first rewritten, exactly, in the products t^(2j) (1 - t^2)^(D - j). Near saturation all but one of
// these are small, as they are near zero field, and nothing cancels at either end.
#pragma once

#include <vector>

#include "observables/series/numeric_series.hpp"

namespace lcse {

/// The coefficients of a function of b + d in powers of d. Large spins need the range of a long double.
using FieldTaylor = boost::container::static_vector<long double, limits::order + 4>;
/// One for each power of energy / T.
using FieldTerms = boost::container::static_vector<FieldTaylor, limits::order + 1>;

class FieldSeries {
 public:
  /// Terms past `series.order` are left out.
  FieldSeries(const Series& series, const Model& model);

  /// The coefficients for some couplings.
  using Contracted = std::vector<std::vector<long double>>;
  [[nodiscard]] Contracted contract(const Couplings& couplings, double energy) const;

  /// ln Z per site, with the free spins at order 0. The top order has `size` terms in d, and each order below it has
  /// `growth` more.
  [[nodiscard]] FieldTerms at(const Contracted& contracted, double b, int size, int growth = 0) const;
  /// That of the free spins, per site.
  [[nodiscard]] double free_entropy(double b) const;
  /// The magnetisation per site at saturation.
  [[nodiscard]] double mean_spin() const;
  [[nodiscard]] int order() const { return order_; }

 private:
  struct SpinKind {
    int twice;
    double share;                      // of the sites
    std::vector<long double> inverse;  // 1 / w, in powers of t^2
  };
  /// The terms with one order and the same powers of each w.
  struct Group {
    int order;
    Powers of_w;  // for each kind of spin
    int degree;
    std::vector<std::pair<Powers, std::vector<long double>>> terms;  // the powers of the couplings, and a row of D + 1
  };

  int order_;
  int couplings_;
  int highest_degree_ = 0;
  std::vector<SpinKind> kinds_;
  std::vector<Group> groups_;
};

}  // namespace lcse
