// Diffuse magnetic scattering, summed over all energies: the form factor squared times S(k), or its powder average.
#pragma once

#include "model/results.hpp"
#include "observables/common/method.hpp"

namespace lcse {

/// Throws MissingSeries.
MethodPointer scattering_method(const Results& results, const Question& question);

}  // namespace lcse
