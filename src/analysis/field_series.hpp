// From the exact series in a field to numbers: the terms of ln Z, and their first two derivatives by b = beta h.
//
// In powers of t = tanh(b / 2), terms of order 1 cancel near saturation to leave one of order exp(-b). So each
// polynomial is first rewritten, exactly, in the products t^(2j) (1 - t^2)^(D - j). Near saturation all but one of
// these are small, as they are near zero field, and nothing cancels at either end.
#pragma once

#include <vector>

#include "analysis/numeric_series.hpp"

namespace lcse {

/// A function of b and its first two derivatives.
struct FieldJet {
  double value = 0;
  double first = 0;
  double second = 0;
};

/// One spin that has no couplings. All is well conditioned for any b.
struct FreeSpin {
  FreeSpin(int twice_spin, double b);

  FieldJet ln_z;
  double entropy = 0;
};

class FieldSeries {
 public:
  /// Terms past `series.order` are left out.
  FieldSeries(const Series& series, const Model& model);

  /// The coefficients for some couplings. Large spins need the range of a long double.
  using Contracted = std::vector<std::vector<long double>>;
  [[nodiscard]] Contracted contract(const Couplings& couplings, double energy) const;

  using Jets = boost::container::static_vector<FieldJet, limits::order + 1>;
  /// The coefficients of the powers of energy / T in ln Z per site, with the free spins at order 0.
  [[nodiscard]] Jets at(const Contracted& contracted, double b) const;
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
  int highest_degree_ = 0;
  std::vector<SpinKind> kinds_;
  std::vector<Group> groups_;
};

}  // namespace lcse
