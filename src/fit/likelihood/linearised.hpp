// The fit near one solution, with the theory taken as linear in the parameters. Other terms, ranges and smooth errors
// can then be tried without the forward model, and each has its evidence in closed form.
#pragma once

#include "fit/likelihood/objective.hpp"

namespace lcse {

class Linearised {
 public:
  Linearised(Objective objective, const Solution& solution);

  [[nodiscard]] const Objective& objective() const { return objective_; }
  /// The new part may be shorter, and may have other errors.
  void set_part(std::size_t index, const Part& part);
  /// The same fit with no smooth error above the usual one.
  [[nodiscard]] Linearised with_usual_errors() const;
  void select(const Selection& selection) { objective_.select(selection); }

  /// Its unknowns are the amplitudes, and then the changes of the problem's free parameters.
  [[nodiscard]] LinearFit fit(const Selection& selection, bool with_covariance = false) const;
  /// -2 ln(evidence), without the prior odds of the selection.
  [[nodiscard]] double score(const LinearFit& fit) const;
  [[nodiscard]] double prior_score(const Selection& selection) const;

  /// How Problem::reported_values change with each unknown.
  [[nodiscard]] const Vectors& responses() const { return responses_; }
  /// The covariance of the reported values.
  [[nodiscard]] Vectors reported_covariance(const Vectors& covariance) const;
  /// For each part, the fraction that it contributes to what is known of each reported value.
  [[nodiscard]] Vectors shares() const;

 private:
  void add_parameter_column(const Solution& solution, const Vectors& predictions, std::size_t free);

  Objective objective_;
  std::vector<LinearProblem> raw_;  // for each part
  std::vector<LinearProblem> whitened_;
  Vector steps_;             // of the free parameters
  std::vector<Range> room_;  // how far each may move within its own bounds
  Vectors responses_;
};

}  // namespace lcse
