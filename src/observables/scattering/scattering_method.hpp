// S(k), chi(k) and the frequency moments, for a crystal or a powder. There are three sums:
//
//   - Pade approximants in beta, which are the best while they agree;
//   - approximants in a bounded variable (resummation/bounded_sum.hpp), the best when cold for spin 1/2;
//   - the sum rule (sum_rule.hpp), the best when cold for larger spins and for frustrated magnets.
//
// Each has an error, and weighs with its inverse sixth power. The last two are compared by their errors over the whole
// zone, so that a pattern has no seams. docs/scattering.md says how good the outcome is.
#pragma once

#include "model/results.hpp"
#include "observables/common/method.hpp"
#include "observables/scattering/form_factor.hpp"

namespace lcse {

/// The series that the question needs. Throws MissingSeries.
const Series& series_by_pairs(const Results& results, const Question& question);

/// Whether each site scatters with its g. A number for g would be wrong for the tensor of an anisotropic model.
bool scatters_with_g(const Model& model, const Question& question);
Scatterers scatterers_for(const Model& model, const Question& question);

/// For the dynamic structure factor it gives the integral over all frequencies. Copies of an evaluator share
/// what it keeps, so each thread must ask for its own.
MethodPointer scattering_method(const Results& results, const Question& question);

}  // namespace lcse
