// From the data column's quantity and unit to those of a CurveKind.
#pragma once

#include "formats/measurements/measurement.hpp"
#include "formats/measurements/readings.hpp"

namespace lcse::measurements {

/// Converts each value and error, and notes how. Points must be in K and Oe, and sorted by what is swept.
/// Throws InputError, naming the options, if something that it takes is unknown.
void convert_values(Sweep& sweep, const MeasurementOptions& options);

}  // namespace lcse::measurements
