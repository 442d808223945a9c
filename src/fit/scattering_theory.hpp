// Diffuse magnetic scattering, summed over all energies: the form factor squared times S(k), or its powder average.
#pragma once

#include "fit/theory.hpp"

namespace lcse {

/// Throws FitError if the results lack the structure factor.
std::shared_ptr<const Theory> scattering_theory_for(const Curve& curve, const Results& results,
                                                    const PadeOptions& pade);

}  // namespace lcse
