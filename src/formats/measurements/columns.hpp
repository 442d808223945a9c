// Chooses the columns of a table from its headings and the user's options.
#pragma once

#include "formats/measurements/measurement.hpp"
#include "formats/measurements/sheet.hpp"

namespace lcse::measurements {

/// One entry for each column of data that is to be read, all of one kind.
/// Throws InputError, naming the option that settles it, where several columns or none would do.
std::vector<Columns> choose_columns(Sheet& sheet, const MeasurementOptions& options);

/// Marks the data as an AC response, and finds the amplitude and the frequency of its drive.
void add_ac_columns(const Sheet& sheet, Columns& columns);

}  // namespace lcse::measurements
