// The wave vector at which S(k), or a quantity like it, is largest.
#pragma once

#include "observables/common/method.hpp"
#include "observables/scattering/reciprocal_space.hpp"

namespace lcse {

/// Calls `body` for 0 to count - 1, on as many threads as there are evaluators. Each thread keeps to one of them.
void for_each_index(std::size_t count, const std::vector<Evaluator>& evaluators,
                    const std::function<void(std::size_t, const Evaluator&)>& body);

/// The Cartesian wave vector of the maximum at each temperature. Of equal maxima it is one nearest to the origin.
Vectors find_peaks(const ReciprocalSpace& space, const Vector& temperatures, const std::vector<Evaluator>& evaluators);

}  // namespace lcse
