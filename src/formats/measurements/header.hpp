// The rows of names and units above a table.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/measurements/sheet.hpp"

namespace lcse::measurements {

using Names = std::vector<std::string>;

/// A line as one name for each of `width` columns, or nothing if it cannot be one.
Names names_in(std::string_view line, char separator, std::size_t width);

/// The names, with the units from a row below them. If it finds a header, it sets the sheet's `header` and
/// `widest_row`, and moves the start of its rows up to just below it.
Names read_header(std::span<const Lines> above, std::size_t width, Sheet& sheet);

}  // namespace lcse::measurements
