// Tells apart the sweeps in one file. Points must be in K and Oe, and in the order of the file.
#pragma once

#include <vector>

#include "formats/measurements/measurement.hpp"
#include "formats/measurements/readings.hpp"

namespace lcse::measurements {

/// Whether two readings of the field, in Oe, are of the same setting.
bool same_field(double a, double b);
/// The same for a specific heat or a pattern, to which what a magnet keeps of its last field does nothing.
bool same_strong_field(double a, double b);
bool same_temperature(double a, double b);

/// Whether the field was swept at a few temperatures, and not the temperature at a few fields.
bool are_isotherms(const std::vector<DataPoint>& points);

/// In the order of the file. Notes the points that belong to none, and throws InputError if there is no sweep.
std::vector<Sweep> find_sweeps(Readings& readings, const MeasurementOptions& options);

}  // namespace lcse::measurements
