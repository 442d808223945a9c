// Which of a file's sweeps become curves.
#pragma once

#include <string>
#include <vector>

#include "formats/measurements/measurement.hpp"
#include "formats/measurements/readings.hpp"

namespace lcse::measurements {

/// Those that the options choose. Without a choice it is all of them, if their settings differ; but sweeps of a
/// susceptibility are alternatives, such as zero-field and field cooled, unless the model tells their directions apart.
/// Throws InputError, with a list, if a choice is needed.
std::vector<Sweep> choose_sweeps(std::vector<Sweep> sweeps, const MeasurementOptions& options);

/// What sets a sweep apart beside its conditions: its column, an angle, or a comment. It may be "".
std::string remark_on(const Sweep& sweep);

/// "2.82 T", "5 K, H || c"
std::string label_of(const Conditions& setting);

}  // namespace lcse::measurements
