// A mean field on the moment M adds lambda M^2 / 2 to the free energy, so the spins feel the field h - lambda M. It
// stands for couplings that the model leaves out, and for the demagnetising field of the sample.
#pragma once

#include "observables/common/method.hpp"

namespace lcse {

/// `plain` gives the quantity without the mean field, and `over_field` gives M / H. That may be null in zero field.
Evaluator with_mean_field(Quantity quantity, double lambda, Evaluator plain, Evaluator over_field);

}  // namespace lcse
