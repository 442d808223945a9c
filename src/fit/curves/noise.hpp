// The noise of a curve, from the distance of each point to a smooth line through its neighbours. It needs no model.
#pragma once

#include "fit/curves/curve.hpp"

namespace lcse {

/// Sorts and numbers the points, chooses the weighting unless it is given, and sets each point's size and weight.
/// Throws FitError if error bars are asked for and missing.
void set_weights(Curve& curve);

/// The noise of a point times its weight. It is 0 if there are too few points to tell.
double weighted_scatter(SampleView samples, CurveKind kind);

}  // namespace lcse
