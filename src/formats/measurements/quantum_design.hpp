// Raw files of Quantum Design instruments: MPMS XL, MPMS3, and the PPMS with its heat capacity option.
#pragma once

#include "formats/measurements/measurement.hpp"
#include "formats/measurements/readings.hpp"

namespace lcse::measurements {

/// Nothing if the text is not such a file. The readings refer to `text`, and have no points yet.
std::optional<Readings> read_quantum_design(const std::string& file, std::string_view text,
                                            const MeasurementOptions& options);

}  // namespace lcse::measurements
