#include "fit/drift.hpp"

#include <cmath>

#include "fit/minimise.hpp"
#include "fit/uncertainty.hpp"

namespace lcse {
namespace {

/// In standard deviations: a smaller shift is chance, and a larger one is warned of.
constexpr double chance_shift = 2;
constexpr double alarming_shift = 4;

/// `expected` is how far each reported value moves by chance.
Drift judge_shift(const Objective& objective, const Solution& from, const Solution& to, const Vector& expected) {
  Drift drift{shift_between(*objective.problem, from, to), std::nullopt};
  double furthest = 0;
  for (const int i : objective.constraints.free()) {
    if (!objective.problem->parameters[i].is_of_model()) continue;
    const double size = std::abs(drift.shift[i]);
    const double deviations = size / std::max(expected[i], 1e-300);
    if (deviations > std::max(furthest, alarming_shift) && size > 0.02 * objective.natural_step(from.parameters, i)) {
      drift.worst = i;
      drift.moved_to = to.parameters[i];
    }
    furthest = std::max(furthest, deviations);
  }
  const double unexplained = furthest > chance_shift ? std::sqrt(1 - std::pow(chance_shift / furthest, 2)) : 0;
  for (double& shift : drift.shift) shift *= unexplained;
  return drift;
}

Drift no_drift(const Solution& solution) { return {zero_covariance(solution).front(), std::nullopt}; }

}  // namespace

Drift drift_with_cold_end(const Objective& objective, const Solution& solution, const Vectors& before,
                          double variance) {
  Objective warmer = objective;
  for (Part& part : warmer.parts) {
    if (!against_temperature(objective.problem->curves[part.curve].kind)) continue;
    Samples& samples = part.samples;
    const std::size_t cold =
        std::min(between(samples, 0, 1.5 * samples.front().temperature).size(), samples.size() / 3);
    samples.erase(samples.begin(), samples.begin() + static_cast<std::ptrdiff_t>(cold));
  }
  if (warmer.samples() == objective.samples() || warmer.samples() < warmer.unknowns() + spare_points) {
    return no_drift(solution);
  }
  const Solution refit = minimise(warmer, solution.parameters, 20);
  if (refit.misfit == infinity) return no_drift(solution);
  // The refit uses a part of the same data, so the variance of the shift is the difference of the two variances.
  const Vectors after = covariance_from_data(warmer, refit, variance);
  Vector expected(before.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    expected[i] = std::sqrt(std::max(after[i][i] - before[i][i], before[i][i] / 4));
  }
  return judge_shift(objective, solution, refit, expected);
}

Drift drift_with_order(const Objective& objective, const Solution& solution, const Vector& errors) {
  Objective shorter = objective;
  shorter.shorter = true;
  const Solution refit = minimise(shorter, solution.parameters, 20);
  if (refit.misfit == infinity) return no_drift(solution);
  // The shorter series is the worse by about this factor, so only the rest of the shift counts against ours.
  constexpr double worse_by = 2;
  Drift drift = judge_shift(objective, solution, refit, errors);
  drift.shift = shift_between(*objective.problem, solution, refit);
  for (double& shift : drift.shift) shift /= worse_by;
  return drift;
}

}  // namespace lcse
