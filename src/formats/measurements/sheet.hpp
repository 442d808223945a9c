// A data file seen as rows and columns, and the points read from it.
#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "formats/measurements/cells.hpp"
#include "formats/measurements/heading.hpp"
#include "support/error.hpp"

namespace lcse::measurements {

using Notes = std::vector<std::string>;

struct Sheet {
  std::string file;
  Lines rows;  ///< stands just before the first row of data
  char separator = ',';
  std::vector<Heading> headings;  ///< one for each column, with empty text where there is none
  std::vector<bool> has_numbers;  ///< likewise
  std::string_view header;        ///< the line that the names came from
  /// Rows with numbers past this many cells are refused, since cells and names may not line up.
  std::size_t widest_row = std::numeric_limits<std::size_t>::max();

  [[nodiscard]] InputError error(const std::string& message) const { return InputError(file + ": " + message); }
  [[nodiscard]] InputError error(std::size_t line, const std::string& message) const {
    return InputError(file + ":" + std::to_string(line) + ": " + message);
  }
  /// "column 2 'chi (emu/mol)'"
  [[nodiscard]] std::string describe(std::size_t column) const;
  /// The cells of a line. Throws InputError if there are too many.
  void split(const Lines& line, Cells& cells) const;
};

/// Indices from 0.
struct Columns {
  std::size_t temperature = 0;
  std::size_t data = 1;
  std::optional<std::size_t> error;
  std::optional<std::size_t> field;
};

/// One row, in the file's units until it is converted.
struct DataPoint {
  double temperature = 0;
  double value = 0;
  double error = 0;  ///< 0 if there is none
  double field = 0;
  std::size_t line = 0;
};

/// The rows that have a temperature, a value and, if there is such a column, a field. Notes the others.
std::vector<DataPoint> read_points(const Sheet& sheet, const Columns& columns, Notes& notes);

}  // namespace lcse::measurements
