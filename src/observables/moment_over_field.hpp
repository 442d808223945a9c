// M / H, which a magnetometer reports as the susceptibility. In a weak field it is chi less a small saturation:
//
//     M / H = chi / (1 + s (chi / chi of free spins)^3),
//
// where s is the saturation of free spins. That is right to first order in s and in the couplings. Where it is not
// enough, M comes from a method that is exact in the field.
#pragma once

#include "model/model.hpp"
#include "observables/common/method.hpp"

namespace lcse {

/// `chi` is for zero field and `moment` for any. One of the two may be null.
MethodPointer moment_over_field(const Model& model, const FieldAxes& axes, MethodPointer chi, MethodPointer moment);

}  // namespace lcse
