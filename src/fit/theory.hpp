// What the forward model predicts for a curve, in the unit of the curve: its magnetic part, before any scale or
// background.
#pragma once

#include "fit/curve.hpp"
#include "observables/common/moments.hpp"
#include "observables/forward_model.hpp"
#include "observables/scattering/structure_factor.hpp"

namespace lcse {

/// The same prediction from one approximant alone.
struct Variant {
  Degrees degrees;
  Vector values{};
  bool before_poles = true;  ///< at every sample
  bool sound = true;         ///< and it has no close pair either
};

/// A value for each sample.
struct Prediction {
  void add(const Predicted& point);

  bool detailed = false;  ///< whether the last two members are wanted
  std::vector<Estimate> estimates{};
  std::vector<Variant> variants{};
  Vector biases{};
};

/// Where a theory finds its parameters among those of the fit, after the couplings and the names in the model's g.
struct Slots {
  std::optional<std::size_t> g;  ///< without one, chi is predicted for g = 1, or with the model's own g
  std::optional<std::size_t> mean_field;
};

class Theory {
 public:
  /// Throws MissingSeries, or FitError if no method serves the curve. It needs only the orders of the series for that,
  /// so it can check a job before its run. The spin must not be symbolic.
  Theory(const Curve& curve, const Results& results, const PadeOptions& pade, Slots slots,
         const std::optional<GroundState>& ground_state = {});

  void predict(const Couplings& parameters, SampleView samples, Screening screening, Prediction& prediction) const;

  [[nodiscard]] const Method& method() const { return model_.method(); }
  [[nodiscard]] double cost(std::size_t samples) const { return method().cost(samples); }
  [[nodiscard]] bool sums_each_sample() const { return method().sums_each_point(); }
  [[nodiscard]] bool knows_field() const { return method().knows_field(); }
  [[nodiscard]] int order() const { return method().order(); }

 private:
  [[nodiscard]] Conditions conditions_of(const Sample& sample) const;

  CurveKind kind_;
  ForwardModel model_;
  ReciprocalSpace space_;
  Slots slots_;
  std::size_t names_;  // of couplings, and in g
};

/// What the forward model is asked for a curve.
Question question_for(const Curve& curve);

/// The first few parameters, such as the couplings.
inline Couplings leading(const Couplings& parameters, std::size_t count) {
  return {parameters.begin(), parameters.begin() + static_cast<std::ptrdiff_t>(count)};
}

/// How far M / H of free spins with g = 2 falls short of chi.
double free_spin_saturation(const Model& model, const Sample& sample);

/// Where M / H of free spins falls short of chi by more than this, a series in zero field is not used.
inline constexpr double most_saturation = 0.01;

}  // namespace lcse
