#include "fit/noise.hpp"

#include <cmath>

#include "fit/minimise.hpp"
#include "support/threads.hpp"

namespace lcse {
namespace {

/// No measurement is better than this, relative to its values. Curves that are fitted together differ by more.
constexpr double least_noise = 1e-5;
constexpr double least_joint_noise = 2e-4;
/// A curve that the others pull away by less than this, relative, gets a larger error but is not said to disagree.
constexpr double least_discord = 1e-3;

double spare_residuals(const Objective& objective) {
  const std::size_t unknowns = objective.constraints.free().size() + objective.open_amplitudes().size();
  return static_cast<double>(objective.samples()) - static_cast<double>(unknowns);
}

/// For each part, the solution that suits it best nearby.
std::vector<Solution> fitted_alone(const Objective& objective, const Couplings& parameters, int threads) {
  std::vector<Solution> alone(objective.parts.size());
  for_each_index(alone.size(), threads, [&](std::size_t p) { alone[p] = minimise(objective.only(p), parameters, 12); });
  return alone;
}

Discord discord_at(const Objective& objective, const Solution& solution, int threads) {
  Discord discord{Vector(objective.parts.size(), 0.0)};
  const std::vector<Solution> alone = fitted_alone(objective, solution.parameters, threads);
  double gain = 0;
  double freedom = spare_residuals(objective);  // what the parts gain by being fitted apart
  for (std::size_t p = 0; p < alone.size(); ++p) {
    const Objective own = objective.only(p);
    const double together = sum_of_squares(objective.rows_of(p, solution.residuals));
    discord.of_parts[p] = std::max(together - own.data_misfit(alone[p]), 0.0);
    gain += discord.of_parts[p];
    freedom -= std::max(spare_residuals(own), 0.0);
  }
  freedom = std::max(freedom, 1.0);
  gain = std::max(gain - solution.doubt, 0.0);
  discord.excess = gain / freedom;
  // Chi-squared with so many degrees of freedom passes this about three times in a thousand.
  discord.significant = gain > freedom + 3 * std::sqrt(2 * freedom) + 4;
  if (gain > freedom + 2 * std::sqrt(2 * freedom)) discord.variance = discord.excess;
  return discord;
}

}  // namespace

double repeats_in(std::span<const double> residuals) {
  const double following = std::inner_product(residuals.begin() + 1, residuals.end(), residuals.begin(), 0.0) /
                           (sum_of_squares(residuals) + 1e-300);
  return std::clamp((1 + following) / (1 - following), 1.0, static_cast<double>(residuals.size()));
}

double residual_variance(const Objective& objective, const Solution& solution) {
  const std::span<const double> residuals = std::span(solution.residuals).first(objective.samples());
  const double spare = std::max(spare_residuals(objective), 1.0);
  // A variance from few points may be too small by chance: Student's distribution is wider by about the last factor.
  return std::min(repeats_in(residuals), spare) * sum_of_squares(residuals) / spare * (1 + 2 / spare);
}

void measure_noise(Objective& objective, const Couplings& parameters, int threads) {
  const std::vector<Solution> alone = fitted_alone(objective, parameters, threads);
  const bool joint = objective.parts.size() > 1;
  for (std::size_t p = 0; p < alone.size(); ++p) {
    if (alone[p].misfit == infinity) continue;
    const Objective own = objective.only(p);
    Part& part = objective.parts[p];
    const Curve& curve = objective.problem->curves[part.curve];
    const auto count = static_cast<double>(part.samples.size());
    const double size = std::sqrt(signal_of(part.samples) / count);
    double noise = part.noise * std::sqrt(residual_variance(own, alone[p]));
    if (joint) {
      // A short curve on its own fits away its noise, and a series that is less sure than the data must not lead.
      if (spare_residuals(own) < 5)
        noise = std::max(part.scatter * size, spare_residuals(own) < 2 ? part.noise : noise);
      noise = std::max(noise, std::min(part.noise * std::sqrt(alone[p].doubt / count), part.tolerance * size));
    }
    if (objective.to_ground_state) noise = std::max(noise, part.scatter * size);
    part.noise = std::max(
        {noise, (joint ? least_joint_noise : least_noise) * size, curve.weighting == Weighting::errors ? 1.0 : 1e-300});
  }
}

Discord reconcile(Objective& objective, Couplings parameters, int threads) {
  const auto discord_now = [&] {
    const Solution solution = minimise(objective, parameters, 20);
    parameters = solution.parameters;
    return discord_at(objective, solution, threads);
  };
  if (objective.parts.size() == 1) return {{0}};
  Discord first = discord_now();
  if (!first.significant) return first;
  Vector own;
  Vector usual;
  double factor = infinity;
  first.significant = false;
  for (const Part& part : objective.parts) {
    const double pulled = part.noise * std::sqrt(first.of_parts[own.size()] / signal_of(part.samples));
    first.significant = first.significant || pulled > least_discord;
    const auto kind = static_cast<std::size_t>(objective.problem->curves[part.curve].kind);
    own.push_back(part.noise);
    usual.push_back(usual_precision.at(kind) * std::sqrt(signal_of(part.samples)));
    factor = std::min(factor, own.back() / usual.back());
  }
  Discord now = first;
  for (int step = 0; step < 12 && now.excess > 1.3; ++step) {
    factor *= std::clamp(std::sqrt(now.excess), 1.3, 10.0);
    for (std::size_t p = 0; p < own.size(); ++p) objective.parts[p].noise = std::hypot(own[p], factor * usual[p]);
    now = discord_now();
  }
  first.variance = now.variance;
  return first;
}

BestScale best_scale(const Objective& objective, const Solution& solution, std::size_t file) {
  const auto misfit_with = [&](double factor) {
    Objective scaled = objective;
    for (Part& part : scaled.parts) {
      if (objective.problem->curves[part.curve].file != file) continue;
      for (Sample& sample : part.samples) sample.value *= factor;
      part.noise *= factor;
    }
    const Solution refit = minimise(scaled, solution.parameters, 10);
    return refit.misfit < infinity ? scaled.data_misfit(refit) : infinity;
  };
  // The lowest point of a parabola through three.
  constexpr double step = 0.05;
  const double below = misfit_with(1 - step);
  const double above = misfit_with(1 + step);
  const double curvature = below + above - 2 * objective.data_misfit(solution);
  if (!(curvature > 0 && curvature < infinity)) return {};
  const double factor = 1 + std::clamp(step * (below - above) / (2 * curvature), -0.3, 0.3);
  return {factor, misfit_with(factor)};
}

}  // namespace lcse
