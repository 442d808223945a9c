#include "fit/curves/kind.hpp"

#include <cmath>

namespace lcse {

const KindRules& rules_of(CurveKind kind) {
  switch (kind) {
    case CurveKind::susceptibility:
      return susceptibility_rules;
    case CurveKind::differential_susceptibility:
      return differential_susceptibility_rules;
    case CurveKind::magnetisation:
      return magnetisation_rules;
    case CurveKind::specific_heat:
      return specific_heat_rules;
    case CurveKind::powder_scattering:
      return powder_scattering_rules;
    case CurveKind::crystal_scattering:
      break;
  }
  return crystal_scattering_rules;
}

void size_by_neighbours(Samples& samples, double floor) {
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const double product = samples[i == 0 ? i : i - 1].value * samples[std::min(i + 1, samples.size() - 1)].value;
    samples[i].size = std::max({std::sqrt(std::abs(product)), floor, 1e-30});
  }
}

}  // namespace lcse
