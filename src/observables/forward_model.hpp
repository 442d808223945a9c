// The one forward model: a quantity at a temperature, a field, a direction and a wave vector, with its error. `lcse
// eval` and `lcse fit` both ask it, and it alone knows the methods and chooses between them.
//
//     const ForwardModel model(results, {Quantity::specific_heat});
//     const Evaluator heat = model.at({{6.1, 14.9}}, {});
//     heat({20}).estimate;   // C / k_B per site at T = 20
#pragma once

#include "observables/common/method.hpp"
#include "observables/common/missing_series.hpp"
#include "observables/mean_field.hpp"
#include "observables/series/numeric_series.hpp"

namespace lcse {

/// The numbers that describe one magnet.
struct Magnet {
  Couplings couplings;
  /// For a model that has no g of its own. std::nullopt stands for a g that is not known yet: values are then those
  /// for g = 1, which the caller may scale, and the field acts with g = 2.
  std::optional<double> g = 1;
  double mean_field = 0;     ///< zJ, for couplings that the model leaves out: 1 / chi of the spins gains zJ
  double demagnetising = 0;  ///< the field that a moment of 1 per site takes away, as in Conditions
};

/// Built once for a question, and then safe to share among threads.
class ForwardModel {
 public:
  /// Throws MissingSeries, or InputError if no method can answer. The spin must not be symbolic.
  ForwardModel(const Results& results, const Question& question);

  /// It refers to this object.
  [[nodiscard]] Evaluator at(const Magnet& magnet, const Effort& effort) const;

  /// Coming from above, with the field and the probe of `point`, the temperature at which the error first passes
  /// `tolerance`; 0 if it never does.
  [[nodiscard]] double trusted_temperature(const Magnet& magnet, Conditions point, double tolerance,
                                           int threads = 1) const;

  /// For its order and its cost.
  [[nodiscard]] const Method& method() const { return *method_; }

 private:
  [[nodiscard]] MeanFieldStrength strength_of(const Magnet& magnet, double g, const Effort& effort) const;

  Model model_;
  Question question_;
  EnergyScale scale_;
  MethodPointer method_;
  std::vector<std::pair<FieldAxes, MethodPointer>> chi_by_axis_;  // for the mean field of an anisotropic powder
  MethodPointer over_field_;                                      // M / H, for the mean field; none in zero field
};

}  // namespace lcse
