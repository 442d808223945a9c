// Whether two runs of a measurement are one curve. Points must be in K and Oe.
#pragma once

#include <span>

#include "formats/measurements/sheet.hpp"

namespace lcse::measurements {

using Run = std::span<const DataPoint>;

/// Whether they typically differ by more than 2 % where they overlap.
bool lie_apart(Run a, Run b, CurveKind kind);

/// Whether they overlap, and differ by no more than their scatter allows.
bool agree(Run a, Run b, CurveKind kind);

/// An isotherm or a pattern that jumps back to its start, to values that lie apart, holds several curves. A loop does
/// not jump.
std::vector<std::span<DataPoint>> split_at_jumps(std::span<DataPoint> points, CurveKind kind);

}  // namespace lcse::measurements
