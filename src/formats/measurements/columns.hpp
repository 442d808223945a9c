// Chooses the columns of a table from its headings and the user's options.
#pragma once

#include "formats/measurements/measurement.hpp"
#include "formats/measurements/sheet.hpp"

namespace lcse::measurements {

/// The column that an option names by heading or by number, if the option is given.
std::optional<std::size_t> named_column(const Sheet& sheet, const std::optional<std::string>& wanted,
                                        std::string_view option);

/// Throws InputError, naming the option that settles it, where several columns or none would do.
Columns choose_columns(const Sheet& sheet, const MeasurementOptions& options);

}  // namespace lcse::measurements
