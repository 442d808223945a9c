#include "formats/measurements/sheet.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/measurements/measurement.hpp"
#include "support/quoting.hpp"

namespace lcse::measurements {
namespace {

/// Finds numbers such as "1,250" in a file whose decimal mark is otherwise the point, and the other way round.
class DecimalMarks {
 public:
  void see(std::string_view number, std::size_t line) {
    if (number.starts_with('-')) number.remove_prefix(1);
    const std::size_t place = number.find_first_of(".,");
    if (place == std::string_view::npos) return;
    Mark& mark = marks_.at(number[place] == ',' ? 1 : 0);
    if (mark.line == 0) mark = {number, line, false};
    const bool may_group = place >= 1 && place <= 3 && number[0] != '0' && number.size() == place + 4 &&
                           number.find_first_of("eEdD") == std::string_view::npos;
    mark.surely_decimal = mark.surely_decimal || !may_group;
  }

  void check(const Sheet& sheet, Notes& notes) const {
    if (marks_[1].line == 0) return;
    for (const Mark& mark : marks_) {
      if (marks_[0].line == 0 || mark.surely_decimal) continue;
      throw sheet.error(mark.line, fmt::format("the file has both points and commas in numbers, so {} could mean two "
                                               "things; save it with one decimal mark and no thousands separators",
                                               in_quotes(mark.first)));
    }
    notes.emplace_back("commas in numbers are read as decimal commas");
  }

 private:
  struct Mark {
    std::string_view first;
    std::size_t line = 0;
    bool surely_decimal = false;
  };
  std::array<Mark, 2> marks_;  // point, comma
};

/// Rows left out for one reason.
struct Tally {
  std::size_t count = 0;
  std::size_t first_line = 0;

  void add(std::size_t line) {
    if (count++ == 0) first_line = line;
  }
  void note(Notes& notes, std::string_view reason) const {
    if (count == 1) notes.push_back(fmt::format("left out line {}: {}", first_line, reason));
    if (count > 1) notes.push_back(fmt::format("left out {} lines, first line {}: {}", count, first_line, reason));
  }
};

class RowReader {
 public:
  RowReader(const Sheet& sheet, const Columns& columns) : sheet_(sheet), columns_(columns) {}

  void read(const Lines& row) {
    line_ = row.number();
    sheet_.split(row, cells_);
    if (std::ranges::all_of(cells_, &std::string_view::empty)) return;
    if (!parse_number(cell(columns_.temperature)) && !parse_number(cell(columns_.data))) return pass_over_text(row);
    // Without separators, a missing cell moves the later ones into the wrong columns.
    if (sheet_.separator == blanks && cells_.size() < sheet_.headings.size()) return incomplete_.add(line_);
    check_width();
    const std::optional<double> temperature = number(columns_.temperature);
    const std::optional<double> value = number(columns_.data);
    const std::optional<double> field = columns_.field ? number(*columns_.field) : 0.0;
    if (!temperature || !value || !field) return incomplete_.add(line_);
    const double error = columns_.error ? number(*columns_.error).value_or(0) : 0;
    points_.push_back({*temperature, *value, error, *field, line_});
  }

  std::vector<DataPoint> finish(Notes& notes) {
    marks_.check(sheet_, notes);
    text_.note(notes, "text, not numbers");
    incomplete_.note(notes, "a value is missing");
    return std::move(points_);
  }

 private:
  [[nodiscard]] std::string_view cell(std::size_t column) const { return column < cells_.size() ? cells_[column] : ""; }

  std::optional<double> number(std::size_t column) {
    const std::optional<double> value = parse_number(cell(column));
    if (value) marks_.see(cell(column), line_);
    if (value || is_missing(cell(column))) return value;
    throw sheet_.error(line_, fmt::format("{} in {} is not a plain number; correct it, or put # in front of the line",
                                          in_quotes(cell(column)), sheet_.describe(column)));
  }

  void check_width() const {
    for (std::size_t column = sheet_.widest_row; column < cells_.size(); ++column) {
      if (!parse_number(cells_[column])) continue;
      throw sheet_.error(line_, fmt::format("this row has {} cells but the header has {}; separate cells with "
                                            "semicolons if the numbers have decimal commas, or else number the columns "
                                            "with --temperature-column and --data-column",
                                            cells_.size(), sheet_.widest_row));
    }
  }

  void pass_over_text(const Lines& row) {
    const std::string start = lower_case(cell(columns_.temperature).substr(0, 4));
    const bool is_header = start == "temp" || is_one_of(start.substr(0, 2), {"t", "t ", "t(", "t[", "t/", "t_"});
    if (!points_.empty() && cells_.size() > 1 && is_header && trimmed(row.text()) != sheet_.header) {
      throw sheet_.error(line_, "a second table with another header starts here; give each table a file of its own");
    }
    text_.add(line_);
  }

  const Sheet& sheet_;
  const Columns& columns_;
  Cells cells_;
  std::size_t line_ = 0;
  std::vector<DataPoint> points_;
  DecimalMarks marks_;
  Tally text_;
  Tally incomplete_;
};

}  // namespace

std::string Sheet::describe(std::size_t column) const {
  const std::string& text = headings.at(column).text;
  return fmt::format("column {}{}", column + 1, text.empty() ? "" : " " + in_quotes(text));
}

void Sheet::split(const Lines& line, Cells& cells) const {
  split_cells(line.text(), separator, cells);
  if (cells.size() > limits::data_columns) {
    throw error(line.number(), fmt::format("more than the limit of {} columns; keep only those that the fit needs, "
                                           "with one temperature on each line",
                                           limits::data_columns));
  }
}

std::vector<DataPoint> read_points(const Sheet& sheet, const Columns& columns, Notes& notes) {
  RowReader reader(sheet, columns);
  std::size_t count = 0;
  for (Lines row = sheet.rows; row.advance();) {
    if (++count > limits::data_rows) {
      throw sheet.error(row.number(),
                        fmt::format("more than the limit of {} rows; average or thin out the data", limits::data_rows));
    }
    if (!comment_of(row.text(), sheet.separator)) reader.read(row);
  }
  return reader.finish(notes);
}

}  // namespace lcse::measurements
