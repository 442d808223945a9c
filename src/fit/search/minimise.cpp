// Levenberg-Marquardt, with a second-order correction of each step (geodesic acceleration), since the valleys of this
// problem are narrow and curved.
#include "fit/search/minimise.hpp"

#include <cmath>

namespace lcse {
namespace {

/// The derivatives of the residuals by each free parameter, with the amplitudes solved for anew.
Vectors jacobian_at(const Objective& objective, const Solution& solution) {
  const Constraints& constraints = objective.constraints;
  Vectors columns;
  for (std::size_t i = 0; i < constraints.free().size(); ++i) {
    const double step = derivative_step * objective.step_of(solution.parameters, constraints.free()[i]);
    Couplings parameters = solution.parameters;
    add_scaled(parameters, step, constraints.directions()[i]);
    Vector& column = columns.emplace_back(objective.at(parameters).residuals);
    for (std::size_t k = 0; k < column.size(); ++k) column[k] = (column[k] - solution.residuals[k]) / step;
  }
  return columns;
}

/// Chi-squared near one solution, with the residuals taken as linear in the free parameters.
class LocalModel {
 public:
  LocalModel(const Objective& objective, const Solution& solution)
      : objective_(objective),
        solution_(solution),
        jacobian_(jacobian_at(objective, solution)),
        curvature_(gram_matrix(jacobian_)) {
    for (const int parameter : objective.constraints.free()) {
      const std::size_t i = units_.size();
      units_.push_back(objective.step_of(solution.parameters, parameter));
      stiffness_ += curvature_[i][i] * units_[i] * units_[i];
    }
  }

  /// The most that an undamped step could take off chi-squared.
  [[nodiscard]] double predicted_gain() const {
    const Vector force = downhill(solution_.residuals);
    return dot(force, solve_symmetric(curvature_, force));
  }

  /// The parameters to try next, or nothing if this damping is too weak for the model to hold.
  [[nodiscard]] std::optional<Couplings> proposal(double damping) const {
    Vectors matrix = curvature_;
    for (std::size_t i = 0; i < units_.size(); ++i) matrix[i][i] += damping * stiffness_ / (units_[i] * units_[i]);
    Vector step = bounded_step(matrix);
    if (!(length(step) < 1)) return std::nullopt;
    const Vector correction = solve_symmetric(matrix, downhill(bending_along(step)));
    if (length(correction) < length(step)) add_scaled(step, 1, correction);
    return objective_.constraints.nearest(objective_.constraints.moved(solution_.parameters, step));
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
      const double reached = dot(bound.factors, constraints.moved(solution_.parameters, step));
      const Vector slopes = constraints.slopes(bound.factors);
      if (bound.range.nearest(reached) == reached || dot(slopes, slopes) == 0) continue;
      const double spring = 1e4 * stiffness_ / (dot(slopes, slopes) * units_[0] * units_[0]);
      add_scaled(force, spring * (bound.range.nearest(reached) - dot(bound.factors, solution_.parameters)), slopes);
      for (std::size_t i = 0; i < slopes.size(); ++i) add_scaled(matrix[i], spring * slopes[i], slopes);
      step = solve_symmetric(matrix, force);
    }
    return step;
  }

  /// The second-order change of the residuals over a step, from a probe part of the way along it.
  [[nodiscard]] Vector bending_along(Vector step) const {
    constexpr double part = 0.3;
    for (double& component : step) component *= part;
    Vector change = objective_.at(objective_.constraints.moved(solution_.parameters, step)).residuals;
    add_scaled(change, -1, solution_.residuals);
    for (std::size_t i = 0; i < step.size(); ++i) add_scaled(change, -step[i], jacobian_[i]);
    for (double& component : change) component /= part * part;
    return change;
  }

  const Objective& objective_;
  const Solution& solution_;
  Vectors jacobian_;
  Vectors curvature_;
  Vector units_;
  double stiffness_ = 0;
};

/// Raises the damping until a step lowers chi-squared, and then takes it. Returns false if none does.
bool take_step(const Objective& objective, Solution& solution, double& damping, double enough) {
  const LocalModel local(objective, solution);
  if (!(local.predicted_gain() > enough)) return false;
  for (int tries = 0, failures = 0; tries < 20 && failures < 4 && damping < 100; ++tries, damping *= 8) {
    const std::optional<Couplings> parameters = local.proposal(damping);
    if (!parameters) continue;
    Solution next = objective.at(*parameters);
    if (next.chi_squared < solution.chi_squared) {
      solution = std::move(next);
      damping = std::max(damping / 10, 1e-14);
      return true;
    }
    if (++failures > 1) damping *= 8;
  }
  return false;
}

}  // namespace

Solution minimise(const Objective& objective, const Couplings& start, int iterations, double enough) {
  Solution solution = objective.at(objective.constraints.nearest(start));
  if (objective.constraints.free().empty() || solution.chi_squared == infinity) return solution;
  double damping = 1e-5;
  for (int iteration = 0, slow = 0; iteration < iterations && slow < 3; ++iteration) {
    const double before = solution.chi_squared;
    if (!take_step(objective, solution, damping, enough)) break;
    slow = before - solution.chi_squared < enough ? slow + 1 : 0;
  }
  return solution;
}

}  // namespace lcse
