// Levenberg-Marquardt, with a second-order correction of each step (geodesic acceleration), since the valleys of this
// problem are narrow and curved.
#include "fit/minimise.hpp"

#include <cmath>

namespace lcse {
namespace {

/// The misfit near one solution, with the residuals taken as linear in the free couplings.
class LocalModel {
 public:
  LocalModel(const Objective& objective, const Solution& solution, const Resummation& resummation)
      : objective_(objective),
        solution_(solution),
        resummation_(resummation),
        jacobian_(derivatives_at(objective, solution, resummation).of_residuals),
        curvature_(gram_matrix(jacobian_)) {
    for (const int coupling : objective.constraints.free()) {
      const std::size_t i = units_.size();
      units_.push_back(objective.natural_step(solution.couplings, coupling));
      stiffness_ += curvature_[i][i] * units_[i] * units_[i];
    }
  }

  /// The couplings to try next, or nothing if this damping is too weak for the model to hold.
  [[nodiscard]] std::optional<Couplings> proposal(double damping) const {
    Vectors matrix = curvature_;
    for (std::size_t i = 0; i < units_.size(); ++i) matrix[i][i] += damping * stiffness_ / (units_[i] * units_[i]);
    Vector step = bounded_step(matrix);
    if (!(length(step) < 1)) return std::nullopt;
    const Vector correction = solve_symmetric(matrix, downhill(bending_along(step)));
    if (length(correction) < length(step)) add_scaled(step, 1, correction);
    return objective_.constraints.nearest(objective_.constraints.moved(solution_.couplings, step));
  }

 private:
  [[nodiscard]] double length(const Vector& step) const {
    double sum = 0;
    for (std::size_t i = 0; i < step.size(); ++i) sum += std::pow(step[i] / units_[i], 2);
    return std::sqrt(sum);
  }

  [[nodiscard]] Vector downhill(const Vector& residuals) const {
    Vector force;
    for (const Vector& column : jacobian_) force.push_back(-dot(column, residuals));
    return force;
  }

  /// A bound that the step would cross enters the matrix as a stiff spring, so that the step slides along it.
  Vector bounded_step(Vectors& matrix) const {
    const Constraints& constraints = objective_.constraints;
    Vector force = downhill(solution_.residuals);
    Vector step = solve_symmetric(matrix, force);
    for (const Bound& bound : constraints.bounds()) {
      const double reached = dot(bound.factors, constraints.moved(solution_.couplings, step));
      const Vector slopes = constraints.slopes(bound.factors);
      if (bound.range.nearest(reached) == reached || dot(slopes, slopes) == 0) continue;
      const double spring = 1e4 * stiffness_ / (dot(slopes, slopes) * units_[0] * units_[0]);
      add_scaled(force, spring * (bound.range.nearest(reached) - dot(bound.factors, solution_.couplings)), slopes);
      for (std::size_t i = 0; i < slopes.size(); ++i) add_scaled(matrix[i], spring * slopes[i], slopes);
      step = solve_symmetric(matrix, force);
    }
    return step;
  }

  /// The second-order change of the residuals over a step, from a probe part of the way along it.
  [[nodiscard]] Vector bending_along(Vector step) const {
    constexpr double part = 0.3;
    for (double& component : step) component *= part;
    Vector change = objective_.beside(resummation_, objective_.constraints.moved(solution_.couplings, step)).residuals;
    add_scaled(change, -1, solution_.residuals);
    for (std::size_t i = 0; i < step.size(); ++i) add_scaled(change, -step[i], jacobian_[i]);
    for (double& component : change) component /= part * part;
    return change;
  }

  const Objective& objective_;
  const Solution& solution_;
  const Resummation& resummation_;
  Vectors jacobian_;
  Vectors curvature_;
  Vector units_;
  double stiffness_ = 0;
};

/// Raises the damping until a step lowers the misfit, and then takes it. Returns false if none does.
bool descend(const Objective& objective, Solution& solution, Resummation& resummation, double& damping) {
  const LocalModel local(objective, solution, resummation);
  for (int tries = 0; tries < 20 && damping < 100; ++tries, damping *= 8) {
    const std::optional<Couplings> couplings = local.proposal(damping);
    if (!couplings) continue;
    Resummation next_resummation = objective.model->at(*couplings, objective.screening);
    Solution next = objective.at(*couplings, next_resummation);
    if (next.misfit >= solution.misfit) continue;
    solution = std::move(next);
    resummation = std::move(next_resummation);
    damping = std::max(damping / 10, 1e-14);
    return true;
  }
  return false;
}

}  // namespace

Derivatives derivatives_at(const Objective& objective, const Solution& solution, const Resummation& resummation) {
  Derivatives derivatives;
  const Constraints& constraints = objective.constraints;
  for (std::size_t i = 0; i < constraints.free().size(); ++i) {
    const double step = 1e-7 * objective.natural_step(solution.couplings, constraints.free()[i]);
    Couplings couplings = solution.couplings;
    add_scaled(couplings, step, constraints.directions()[i]);
    Solution beside = objective.beside(resummation, couplings);
    for (std::size_t k = 0; k < beside.residuals.size(); ++k) {
      beside.residuals[k] = (beside.residuals[k] - solution.residuals[k]) / step;
    }
    for (std::size_t k = 0; k < amplitude_count; ++k) {
      beside.amplitudes[k] = (beside.amplitudes[k] - solution.amplitudes[k]) / step;
    }
    derivatives.of_residuals.push_back(std::move(beside.residuals));
    derivatives.of_amplitudes.push_back(beside.amplitudes);
  }
  return derivatives;
}

Solution minimise(const Objective& objective, const Couplings& start, int iterations) {
  const Couplings couplings = objective.constraints.nearest(start);
  Resummation resummation = objective.model->at(couplings, objective.screening);
  Solution solution = objective.at(couplings, resummation);
  if (objective.constraints.free().empty() || solution.misfit == infinity) return solution;
  double damping = 1e-4;
  for (int iteration = 0, slow = 0; iteration < iterations && slow < 3; ++iteration) {
    const double before = solution.misfit;
    if (!descend(objective, solution, resummation, damping)) break;
    slow = solution.misfit > (1 - 1e-5) * before ? slow + 1 : 0;
  }
  return solution;
}

Solution minimise_holding(Objective objective, int coupling, const Couplings& start, int iterations) {
  objective.constraints.fix(only_coupling(coupling, start.size()), start[coupling]);
  return minimise(objective, start, iterations);
}

}  // namespace lcse
