// From the data column's quantity and unit to the susceptibility of a mole of spins.
#pragma once

#include "formats/measurements/measurement.hpp"
#include "formats/measurements/readings.hpp"

namespace lcse::measurements {

/// Turns each value and error into emu per mole of spins, and notes how. Points must be in K and Oe, and sorted by
/// temperature. Throws InputError, naming the options, if something that it takes is unknown.
void convert_to_molar_chi(Readings& readings, const MeasurementOptions& options);

}  // namespace lcse::measurements
