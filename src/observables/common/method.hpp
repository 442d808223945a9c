// A method is one way to answer a Question, such as Pade approximants in zero field or the entropy method.
// observables/forward_model.cpp chooses among the methods, and nothing else calls them.
#pragma once

#include <cmath>
#include <complex>
#include <functional>
#include <memory>

#include "observables/common/question.hpp"

namespace lcse {

/// One approximant at one point.
struct SingleValue {
  Degrees degrees;
  double value = 0;
  bool before_poles = true;  ///< it has no real pole between infinite temperature and this point
  bool defective = false;
  std::vector<std::complex<double>> poles{};  ///< in beta, nearest to 0 first, and one of each conjugate pair

  [[nodiscard]] bool sound() const { return before_poles && !defective; }
};

/// A value with its error.
struct Predicted {
  /// Whether the error is within `tolerance` times the size.
  [[nodiscard]] bool is_within(double tolerance) const { return estimate.spread <= tolerance * size; }

  /// Replaces each value v by function(v). `slope` is the derivative of that function, which carries the errors over.
  template <class Function>
  void transform(const Function& function, double slope) {
    estimate = {function(estimate.value), std::abs(slope) * estimate.spread};
    size *= std::abs(slope);
    bias *= std::abs(slope);
    if (bare_series) bare_series = function(*bare_series);
    for (SingleValue& one : approximants) one.value = function(one.value);
  }

  void scale(double factor) {
    transform([=](double value) { return factor * value; }, factor);
  }

  void shift(double by) {
    transform([=](double value) { return value + by; }, 1);
  }

  /// The value may be off by this much more, and its neighbours along the curve in the same direction.
  void add_bias(double more) {
    estimate.spread += more;
    bias += more;
  }

  Estimate estimate{0, 0};
  double size = 0;  ///< what a relative error refers to: mostly |value|, but less its part that is exact
  double bias = 0;  ///< the part of the error that does not come from the differences among `approximants`
  std::optional<double> bare_series{};
  std::vector<SingleValue> approximants{};
  int cluster_sites = 0;          ///< of the largest cluster, if the value is from clusters
  bool methods_disagree = false;  ///< whether a series and clusters differ beyond their errors
};

/// Of two values from different methods, that with the smaller error. Where the other lies far outside its own error,
/// either may be the wrong one, so the error grows to cover the gap.
Predicted better_of(Predicted first, Predicted second);

/// How much work a value is worth.
struct Effort {
  Screening screening = Screening::on;
  double enough = 1e-6;       ///< a value with this relative error is final, and no slower method is tried
  bool approximants = false;  ///< whether the single approximants and the bare series are wanted
  bool poles = false;         ///< and their poles
  int threads = 1;
};

/// A method at given couplings. It may keep what it has worked out, so each thread needs its own. It refers to the
/// method that made it.
using Evaluator = std::function<Predicted(const Conditions&)>;

/// One family of approximants takes as long to make as this many terms of a series: some microseconds.
inline constexpr double approximants_cost = 6000;

/// Built once for a question, and then safe to share among threads. For a model without g, g is 1.
class Method {
 public:
  Method() = default;
  Method(const Method&) = delete;
  Method& operator=(const Method&) = delete;
  virtual ~Method() = default;

  [[nodiscard]] virtual Evaluator at(const Couplings& couplings, const Effort& effort) const = 0;

  /// The work for an evaluator and so many points, in terms of a series.
  [[nodiscard]] virtual double cost(std::size_t points) const = 0;

  /// Whether each point needs approximants of its own.
  [[nodiscard]] virtual bool sums_each_point() const { return false; }

  /// Whether it is exact in the field.
  [[nodiscard]] virtual bool knows_field() const { return false; }

  /// The name of the series that it rests on, as in a job, and its order.
  [[nodiscard]] virtual std::string_view series() const = 0;
  [[nodiscard]] virtual int order() const = 0;
};

using MethodPointer = std::shared_ptr<const Method>;

}  // namespace lcse
