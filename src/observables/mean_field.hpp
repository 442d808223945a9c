// A mean field on the moment M adds lambda M^2 / 2 to the free energy, so the spins feel the field h - lambda M. It
// stands for couplings that the model leaves out, and for the demagnetising field of the sample.
#pragma once

#include "observables/common/method.hpp"

namespace lcse {

/// lambda at a temperature.
using MeanFieldStrength = std::function<double(double)>;

/// The susceptibility along one axis in zero field, and the lambda that acts on it.
struct AxisResponse {
  Evaluator chi;
  double lambda;
};

/// In a powder of an anisotropic magnet, each grain has a mean field of its own. This is the lambda that has the same
/// effect on the mean of chi when it acts on the mean moment. It is exact in a weak field, if the axes are principal.
double lambda_of_average(const std::vector<AxisResponse>& axes, double temperature);

/// `plain` gives the quantity without the mean field, and `over_field` gives M / H. That may be null in zero field.
Evaluator with_mean_field(Quantity quantity, MeanFieldStrength strength, Evaluator plain, Evaluator over_field);

}  // namespace lcse
