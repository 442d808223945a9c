// A data file seen as rows and columns, and the points read from it.
#pragma once

#include <array>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "formats/measurements/cells.hpp"
#include "formats/measurements/heading.hpp"
#include "model/curve_kind.hpp"
#include "support/error.hpp"

namespace lcse::measurements {

using Notes = std::vector<std::string>;

/// What holds for the rows below a comment or a title.
struct Block {
  Conditions conditions;
  std::string_view label;  ///< that comment
};

struct Sheet {
  std::string file;
  Lines rows;  ///< stands just before the first row of data
  char separator = ',';
  std::vector<Heading> headings;  ///< one for each column, with empty text where there is none
  std::vector<bool> has_numbers;  ///< likewise
  std::vector<bool> varies;       ///< likewise: whether its numbers differ
  std::vector<double> largest;    ///< likewise: the largest size of its numbers
  std::vector<bool> sparse;       ///< likewise: whether it starts with a number and is empty in most rows
  DecimalMark mark = DecimalMark::point;
  bool from_instrument = false;         ///< then the rows are in the order of time, and only known columns count
  std::string titles;                   ///< all of them, plainly spelled
  std::optional<Unread> unknown_title;  ///< the last that is not understood
  std::optional<Unread> field_mention;  ///< a title with a field that is not stated as that of the measurement
  Block top;                            ///< from the lines above the rows
  std::string_view header;              ///< the line that the names came from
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
  /// Sets `top` from the lines that follow `start`, except for those with the numbers in `used`.
  void read_titles(Lines start, const std::vector<std::size_t>& used = {});
};

/// The columns of one measured quantity, from 0.
struct Columns {
  CurveKind kind = CurveKind::susceptibility;  ///< as far as the headings tell; isotherms may show only later
  std::size_t data = 1;
  std::optional<std::size_t> temperature{};
  std::optional<std::size_t> error{};
  std::optional<std::size_t> field{};
  std::vector<std::size_t> q{};  ///< one for a powder, three for a crystal
  bool alternating = false;      ///< the data are an AC response
  std::optional<std::size_t> drive{};
  std::optional<std::size_t> frequency{};
  std::vector<std::size_t> settings{};  ///< others that tell curves apart, such as an angle

  [[nodiscard]] bool uses(std::size_t column) const;
  /// The column that the data are measured against.
  [[nodiscard]] std::size_t abscissa() const;
};

/// One row, in the file's units until it is converted.
struct DataPoint {
  double temperature = 0;
  double value = 0;
  double error = 0;  ///< 0 if there is none
  double field = 0;
  std::array<double, 3> q{};
  double drive = 0;
  double frequency = 0;
  std::size_t line = 0;
  std::size_t block = 0;
};

struct PointTable {
  std::vector<DataPoint> points;
  std::vector<Block> blocks;
  Notes warnings{};
};

/// The rows that have a number in each of the columns, the error bar aside. Notes the others.
PointTable read_points(const Sheet& sheet, const Columns& columns, Notes& notes);

}  // namespace lcse::measurements
