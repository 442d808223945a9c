// Thermodynamics in a field that commutes with H, from the series that is exact in it.
#pragma once

#include "model/results.hpp"
#include "observables/common/method.hpp"

namespace lcse {

/// Whether a field along these axes commutes with H. Anisotropic terms conserve the spin along z at most.
bool field_commutes(const Model& model, const FieldAxes& axes);

/// Throws MissingSeries, or InputError if the field does not commute with H.
MethodPointer field_method(const Results& results, const Question& question);

}  // namespace lcse
