// What the forward model predicts for a curve, in the unit of the curve: the magnet alone, before any scale or
// background.
#pragma once

#include "fit/curves/curve.hpp"
#include "fit/thresholds.hpp"
#include "observables/forward_model.hpp"
#include "observables/scattering/reciprocal_space.hpp"

namespace lcse {

/// The theory of a curve for one magnet. It refers to the Theory, and serves one thread.
using Predictor = std::function<Predicted(const Sample&)>;

class Theory {
 public:
  /// Throws MissingSeries, or FitError if no method serves the curve. It needs only the orders of the series for that,
  /// so it can check a job before its run. The spin must not be symbolic.
  Theory(const Curve& curve, const Results& results, const PadeOptions& pade,
         const std::optional<GroundState>& ground_state = {});

  [[nodiscard]] Predictor at(Magnet magnet, Screening screening, bool with_approximants = false) const;

  [[nodiscard]] const Method& method() const { return model_.method(); }
  /// The work for these samples, in the measure of Method::cost.
  [[nodiscard]] double cost(SampleView samples) const;

 private:
  [[nodiscard]] Conditions conditions_of(const Sample& sample) const;

  CurveKind kind_;
  double demagnetising_;
  std::optional<double> less_temperature_;
  double casimir_;
  ForwardModel model_;
  ReciprocalSpace space_;
};

/// Whether the field changes the curve by more than this fraction. Only then does g enter other than as a factor.
bool feels_field(const Curve& curve, const Model& model, double fraction = thresholds::least_noise);

}  // namespace lcse
