// Finds the separator, the header and the first row of a table.
#pragma once

#include <string>
#include <string_view>

#include "formats/measurements/measurement.hpp"
#include "formats/measurements/sheet.hpp"

namespace lcse::measurements {

/// The sheet refers to `text`. Throws InputError if there are no rows of numbers.
Sheet table_sheet(const std::string& file, std::string_view text, const MeasurementOptions& options, Notes& notes);

}  // namespace lcse::measurements
