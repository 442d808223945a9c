// The rows of names and units above a table.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/measurements/sheet.hpp"

namespace lcse::measurements {

using Names = std::vector<std::string>;

/// Where tabs only pad a row of names, moves each name to its column. Origin pads so that only the gaps show where a
/// column without a name stands: one before each run of names.
void line_up(Cells& cells, char separator, std::size_t width);

/// Whether they start with X, Y and E, as the patterns that Mantid writes do.
bool are_pattern_names(const std::vector<Heading>& headings);

/// A line as one name for each of `width` columns, or nothing if it cannot be one.
Names names_in(std::string_view line, char separator, std::size_t width);

/// The names, with the units from a row below them. If it finds a header, it sets the sheet's `header` and
/// `widest_row`, and moves the start of its rows up to just below it.
Names read_header(std::span<const Lines> above, std::size_t width, Sheet& sheet);

}  // namespace lcse::measurements
