// What a table says of its columns outside its row of names, and what the user says of them.
#pragma once

#include <span>

#include "formats/measurements/measurement.hpp"
#include "formats/measurements/sheet.hpp"

namespace lcse::measurements {

/// Adds the rows of labels to the headings: "0 T,,9 T," above groups of columns, or Origin's comments below the units.
/// `above` holds the lines before the first row of numbers. Returns the numbers of the lines that it has used.
std::vector<std::size_t> read_labels(std::span<const Lines> above, Sheet& sheet);

/// Puts the descriptions of --columns in place of the headings. Throws InputError for a column that is not there.
void describe_columns(const MeasurementOptions& options, Sheet& sheet);

/// A column that is headed only "9 T" holds what the column of data to its left does, as under a merged cell.
void share_names(Sheet& sheet);

}  // namespace lcse::measurements
