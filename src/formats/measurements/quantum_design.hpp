// Raw files of Quantum Design magnetometers: MPMS XL, MPMS3 and PPMS.
#pragma once

#include "formats/measurements/measurement.hpp"
#include "formats/measurements/readings.hpp"

namespace lcse::measurements {

/// Nothing if the text is not such a file. The readings refer to `text`.
std::optional<Readings> read_quantum_design(const std::string& file, std::string_view text,
                                            const MeasurementOptions& options);

}  // namespace lcse::measurements
