// How well given parameters describe the data, once the amplitudes have been solved for (variable projection).
#pragma once

#include "fit/likelihood/part.hpp"

namespace lcse {

struct Solution {
  Couplings parameters;
  Vector amplitudes{};
  Vector residuals{};             ///< whitened, part by part, and then those of the priors
  double chi_squared = infinity;  ///< the sum of their squares
  double occam = 0;               ///< as in LinearFit
};

/// The linear problem of one part: target = sum over the unknowns of value * column.
struct LinearProblem {
  void whiten(const Part& part);
  /// Appends the first rows of another. A column that is empty stands for zeros.
  void append(const LinearProblem& other, std::size_t rows, const std::vector<Prior>& priors);

  Vector target{};
  Vectors columns{};
};

/// The range and the errors of the forward model depend on the parameters. An objective holds them fixed, as they are
/// at the parameters that it was made for. It refers to the problem, and is meant to be copied and changed.
struct Objective {
  /// It offers all bins, and must be weighed before it is used.
  explicit Objective(const Problem& whole);

  /// The same with the samples that the forward model reaches at these parameters, and with its errors there. If those
  /// are too few for a fit, it has the hottest ones whether they are reached or not.
  [[nodiscard]] Objective weighed_at(const Couplings& parameters, Screening screening) const;
  /// Switches on the terms of these alternatives, and no other optional ones.
  void select(const Selection& alternatives);

  [[nodiscard]] const Theory& theory(const Part& part) const;
  /// The values of the theory, for each part.
  [[nodiscard]] Vectors predict(const Couplings& parameters) const;
  /// With a column for each amplitude that is not held at 0, or with all.
  [[nodiscard]] LinearProblem linear_problem(const Part& part, const Couplings& parameters, const Vector& theory_values,
                                             bool all_terms) const;
  [[nodiscard]] Solution at(const Couplings& parameters) const { return at(parameters, predict(parameters)); }
  [[nodiscard]] Solution at(const Couplings& parameters, const Vectors& predictions) const;
  /// What the parts and the selection add to a score.
  [[nodiscard]] double penalty() const;
  /// -2 ln(probability), less a constant. It compares solutions with different ranges, errors and terms.
  [[nodiscard]] double score(const Solution& solution) const {
    return solution.chi_squared + solution.occam + penalty();
  }

  [[nodiscard]] double step_of(const Couplings& parameters, int parameter) const;
  /// The most that two solutions differ in a free parameter of the model, in steps.
  [[nodiscard]] double distance(const Couplings& a, const Couplings& b) const;
  [[nodiscard]] double lowest_temperature() const;
  /// The places among Problem::unknowns of those that are fitted.
  [[nodiscard]] std::vector<std::size_t> free_places() const;
  /// The number of free parameters, and of amplitudes that no prior holds.
  [[nodiscard]] std::size_t unknowns() const;
  [[nodiscard]] std::size_t samples() const;
  /// The work for one solution, in the measure of Method::cost.
  [[nodiscard]] double cost() const;
  /// Whether that is under about half a millisecond.
  [[nodiscard]] bool is_cheap() const { return cost() < 50 * approximants_cost; }

  const Problem* problem;
  std::vector<Part> parts;  ///< in the order of Problem::used
  Selection selection;
  Constraints constraints;
  std::vector<Prior> priors;  ///< of the amplitudes
  bool quick = false;         ///< whether an assumed ground state is left aside
  bool padded = false;        ///< whether it has samples that the forward model does not reach
};

/// Derivatives are differences over this fraction of a step.
inline constexpr double derivative_step = 1e-5;

/// The priors of the amplitudes, for a selection.
std::vector<Prior> priors_for(const Problem& problem, const Selection& selection);

}  // namespace lcse
