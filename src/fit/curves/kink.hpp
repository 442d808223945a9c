// The kink that a phase transition leaves in a curve, found without any model.
#pragma once

#include "fit/curves/samples.hpp"

namespace lcse {

/// The highest temperature at which the slope of a sweep drops abruptly, as that of chi does at a Neel point.
std::optional<double> find_kink(SampleView samples, CurveKind kind);

}  // namespace lcse
