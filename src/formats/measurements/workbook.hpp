// .xlsx workbooks. A sheet is turned into text, and then read like any table.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace lcse::measurements {

struct SheetText {
  std::string name;
  std::string text;  ///< line n is row n, with semicolons between its cells
};

/// The sheet that is `wanted`, by name or by number from 1, or else the only visible one with rows of numbers.
/// Throws InputError for a damaged file, for one past limits::workbook_bytes, and with a list if a choice is needed.
SheetText read_workbook(const std::string& file, std::string_view bytes, const std::optional<std::string>& wanted);

}  // namespace lcse::measurements
