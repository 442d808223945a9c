// Diffuse scattering at one temperature, from a powder or a crystal.
#include <cmath>

#include "fit/curves/kind.hpp"
#include "fit/problem.hpp"

namespace lcse {
namespace {

/// Incoherent scattering is flat, and may change with the temperature.
void add_flat_background(Problem& problem, std::size_t curve) {
  problem.add_term(curve, {{"background" + problem.suffix_for(curve)}},
                   [](const Sample&, const Couplings&) { return 1.0; });
}

/// Scattering by phonons rises as Q^2.
void add_powder_backgrounds(Problem& problem, std::size_t curve) {
  add_flat_background(problem, curve);
  const Sample& last = problem.models[curve].bins.front();
  problem.add_optional_term(
      curve, {"scattering", "a term in Q^2", "", thresholds::common_term},
      {{"background_Q2" + problem.suffix_for(curve), "A^2"}, {{}, 0, last.size / (last.q[0] * last.q[0] + 1e-30)}},
      [](const Sample& sample, const Couplings&) { return sample.q[0] * sample.q[0]; });
}

/// A pattern may pass through zero, so all its points have one size: the root mean square.
void size_pattern(Samples& samples) {
  double sum = 1e-60;
  for (const Sample& sample : samples) sum += sample.value * sample.value / static_cast<double>(samples.size());
  for (Sample& sample : samples) sample.size = std::sqrt(sum);
}

constexpr KindRules pattern_rules(std::size_t bins, void (*add_terms)(Problem&, std::size_t)) {
  return {.quantity = Quantity::structure_factor,
          .unit = 1,
          .systematic = 0.02,
          .correlation_length = 0.2,
          .tolerance = 0.3,
          .bins = bins,
          .set_sizes = size_pattern,
          .add_terms = add_terms,
          .restrict = nullptr,
          .remedies = {Remedy::exclude, Remedy::ion}};
}

}  // namespace

const KindRules powder_scattering_rules = pattern_rules(100, add_powder_backgrounds);
const KindRules crystal_scattering_rules = pattern_rules(1000, add_flat_background);

}  // namespace lcse
