// The temperature and the field of each point, from a column, from the file's words or from the options.
#pragma once

#include "formats/measurements/measurement.hpp"
#include "formats/measurements/readings.hpp"

namespace lcse::measurements {

/// Puts them in K and Oe, and notes their sources. `of_name` is what the name of the file or sheet says, which counts
/// only if nothing else does. Throws InputError, naming the option, if a unit or a temperature is unknown.
void set_coordinates(Readings& readings, const Conditions& of_name, const MeasurementOptions& options);

}  // namespace lcse::measurements
