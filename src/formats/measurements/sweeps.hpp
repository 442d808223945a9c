// Tells apart the temperature sweeps in one file.
#pragma once

#include "formats/measurements/measurement.hpp"
#include "formats/measurements/readings.hpp"

namespace lcse::measurements {

/// Keeps the points of the only sweep, or of those that the options choose; points must be in K and Oe.
/// Throws InputError if there is no sweep, and with a list if there are several and none is chosen.
void choose_sweep(Readings& readings, const MeasurementOptions& options);

}  // namespace lcse::measurements
