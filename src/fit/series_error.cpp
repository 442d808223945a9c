// A refit with each approximant on its own, and one for each bias that a theory admits to.
#include "fit/series_error.hpp"

#include <algorithm>

#include "fit/minimise.hpp"
#include "fit/uncertainty.hpp"

namespace lcse {
namespace {

/// Refits of data from which a fault of the theory has been taken, which comes to the same as adding it to the theory.
class Refits {
 public:
  Refits(Objective objective, const Solution& solution)
      : predictions_(objective.predict(solution.parameters, true)), objective_(std::move(objective)) {
    objective_.screening = Screening::off;
    base_ = minimise(objective_, solution.parameters, 20);
  }

  [[nodiscard]] const std::vector<Prediction>& predictions() const { return predictions_; }

  /// `fault(part, sample)` is in the unit of the theory.
  template <class Fault>
  [[nodiscard]] Vector shift_for(const Fault& fault) const {
    Objective changed = objective_;
    for (std::size_t p = 0; p < changed.parts.size(); ++p) {
      Part& part = changed.parts[p];
      const std::optional<std::size_t> factor = changed.problem->models[part.curve].factor;
      for (std::size_t i = 0; i < part.samples.size(); ++i) {
        part.samples[i].value -= (factor ? base_.amplitudes[*factor] : 1) * fault(p, i);
      }
    }
    return shift_between(*changed.problem, base_, minimise(changed, base_.parameters, 8));
  }

  /// The shift if approximant `index` stood for the median; nothing if it has a pole in the range of every curve.
  [[nodiscard]] std::optional<Vector> shift_with_approximant(std::size_t index) const {
    const auto usable = [&](std::size_t p) {
      const std::vector<Variant>& variants = predictions_[p].variants;
      return index < variants.size() && (variants[index].before_poles || sums_each_sample(p));
    };
    bool any = false;
    for (std::size_t p = 0; p < predictions_.size(); ++p) any = any || usable(p);
    if (!any) return std::nullopt;
    return shift_for([&](std::size_t p, std::size_t i) {
      if (!usable(p)) return 0.0;
      const Estimate& median = predictions_[p].estimates[i];
      const double fault = predictions_[p].variants[index].values[i] - median.value;
      // Among many samples with approximants of their own, each approximant strays at some.
      return sums_each_sample(p) ? std::clamp(fault, -2 * median.spread, 2 * median.spread) : fault;
    });
  }

 private:
  [[nodiscard]] bool sums_each_sample(std::size_t p) const {
    return objective_.theory(objective_.parts[p]).sums_each_sample();
  }

  std::vector<Prediction> predictions_;
  Objective objective_;
  Solution base_;
};

}  // namespace

Vectors covariance_from_series(const Objective& objective, const Solution& solution) {
  const Refits refits(without_reached_bounds(objective, solution), solution);
  std::size_t approximants = 0;
  for (const Prediction& one : refits.predictions()) approximants = std::max(approximants, one.variants.size());
  Vectors shifts;
  for (std::size_t i = 0; i < approximants; ++i) {
    if (std::optional<Vector> shift = refits.shift_with_approximant(i)) shifts.push_back(std::move(*shift));
  }
  // As in the spread itself, the furthest quarter are taken for strays.
  const std::size_t couplings = objective.problem->scale.couplings();
  std::ranges::sort(shifts, {}, [&](const Vector& shift) { return sum_of_squares(std::span(shift).first(couplings)); });
  shifts.resize(shifts.size() - shifts.size() / 4);
  Vectors covariance = zero_covariance(solution);
  const double spare = std::max(static_cast<double>(shifts.size()) - 1, 1.0);
  for (const Vector& shift : shifts) add_outer(covariance, 1 / spare, shift, shift);
  for (std::size_t part = 0; part < objective.parts.size(); ++part) {
    const Vector& biases = refits.predictions()[part].biases;
    if (dot(biases, biases) == 0) continue;
    const Vector shift = refits.shift_for([&](std::size_t p, std::size_t i) { return p == part ? biases[i] : 0; });
    add_outer(covariance, 1, shift, shift);
  }
  return covariance;
}

}  // namespace lcse
