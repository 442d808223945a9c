// The columns and the options that reading a file has not used.
#pragma once

#include "formats/measurements/measurement.hpp"
#include "formats/measurements/readings.hpp"

namespace lcse::measurements {

/// No column of a table is dropped without a word. One that may be a curve of its own gets a warning.
void note_unread_columns(std::vector<Readings>& all, const MeasurementOptions& options);

/// As in MeasuredFile.
std::map<std::string, bool> idle_options(const std::vector<MeasuredCurve>& curves, const std::vector<Readings>& all,
                                         const MeasurementOptions& options);

}  // namespace lcse::measurements
