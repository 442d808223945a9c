#include "formats/measurements/sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "formats/measurements/direction.hpp"
#include "formats/measurements/header.hpp"
#include "formats/measurements/measurement.hpp"
#include "support/quoting.hpp"

namespace lcse::measurements {
namespace {

/// Finds numbers such as "1,250" in a file whose decimal mark is otherwise the point, and the other way round.
class DecimalMarks {
 public:
  void see(std::string_view number, std::size_t line) {
    if (number.starts_with('-')) number.remove_prefix(1);
    const std::size_t place = number.find_last_of(".,");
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
  RowReader(const Sheet& sheet, const Columns& columns) : sheet_(sheet), columns_(columns), table_{{}, {sheet.top}} {
    for (const std::size_t column : {columns.abscissa(), columns.data}) {
      table_.blocks.front().conditions.update(sheet.headings[column].conditions);
    }
  }

  void read(const Lines& row) {
    line_ = row.number();
    if (const std::optional<std::string_view> comment = comment_of(row.text(), sheet_.separator)) {
      return read_remark(*comment);
    }
    sheet_.split(row, cells_);
    if (std::ranges::all_of(cells_, &std::string_view::empty)) return;
    if (!parse_number(cell(columns_.abscissa())) && !parse_number(cell(columns_.data))) {
      // Where curves of different lengths stand side by side, the row belongs to the others.
      const auto is_value = [](std::string_view c) { return c.empty() || parse_number(c).has_value(); };
      if (cell(columns_.abscissa()).empty() && std::ranges::all_of(cells_, is_value)) return;
      text_.add(line_);
      return read_remark(trimmed(row.text()));
    }
    // Without separators, a missing cell moves the later ones into the wrong columns.
    if (sheet_.separator == blanks && cells_.size() < sheet_.headings.size()) return incomplete_.add(line_);
    check_width();
    read_direction();
    DataPoint point{.line = line_, .block = table_.blocks.size() - 1};
    bool whole = true;
    const auto take = [&](std::optional<std::size_t> column, double& value) {
      const std::optional<double> found = column ? number(*column) : 0.0;
      whole = whole && found;
      value = found.value_or(0);
    };
    take(columns_.temperature, point.temperature);
    take(columns_.data, point.value);
    take(columns_.field, point.field);
    take(columns_.drive, point.drive);
    take(columns_.frequency, point.frequency);
    for (std::size_t i = 0; i < columns_.q.size(); ++i) take(columns_.q[i], point.q.at(i));
    if (!whole) return incomplete_.add(line_);
    take(columns_.error, point.error);
    table_.points.push_back(point);
  }

  PointTable finish(Notes& notes) {
    marks_.check(sheet_, notes);
    text_.note(notes, "text, not numbers");
    incomplete_.note(notes, "a value is missing");
    return std::move(table_);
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

  /// The block for the rows to come.
  Block& next_block() {
    const bool used = !table_.points.empty() && table_.points.back().block + 1 == table_.blocks.size();
    if (used) table_.blocks.push_back({table_.blocks.back().conditions, ""});
    return table_.blocks.back();
  }

  void read_direction() {
    if (!columns_.direction || cell(*columns_.direction) == direction_) return;
    direction_ = cell(*columns_.direction);
    if (const std::optional<FieldDirection> direction = parse_direction(direction_)) {
      next_block().conditions.direction = direction;
    }
  }

  /// A comment or a line of text among the rows. It may be the header again, or give new conditions.
  void read_remark(std::string_view text) {
    constexpr std::size_t most_remarks = 10000;
    if (text.empty() || ++remarks_ > most_remarks) return;
    const Names names = names_in(text, sheet_.separator, sheet_.headings.size());
    if (std::max(columns_.abscissa(), columns_.data) < names.size()) {
      const Heading abscissa = parse_heading(names[columns_.abscissa()]);
      const Heading data = parse_heading(names[columns_.data]);
      const bool is_header = is_abscissa(abscissa) && (data.role == Role::data || text == sheet_.header);
      if (is_header) return repeat_header(abscissa, data);
    }
    Block& block = next_block();
    block.label = text;
    block.conditions.update(conditions_in_comment(text));
  }

  void repeat_header(const Heading& abscissa, const Heading& data) {
    const auto agrees = [&](const Heading& again, std::size_t column) {
      const Heading& first = sheet_.headings[column];
      return again.role == first.role && (again.unit.empty() || again.unit == first.unit) &&
             (!again.quantity || again.quantity == first.quantity);
    };
    if (!table_.points.empty() && !(agrees(abscissa, columns_.abscissa()) && agrees(data, columns_.data))) {
      throw sheet_.error(line_, "a second table with another header starts here; give each table a file of its own");
    }
    next_block().conditions.update(data.conditions);
  }

  const Sheet& sheet_;
  const Columns& columns_;
  Cells cells_;
  std::size_t line_ = 0;
  PointTable table_;
  std::size_t remarks_ = 0;
  std::string_view direction_;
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

void Sheet::read_titles(Lines start) {
  constexpr std::size_t farthest = 200;  // lines above the rows
  while (start.advance() && start.number() <= rows.number()) {
    const std::optional<std::string_view> comment = comment_of(start.text(), separator);
    const bool in_header =
        !header.empty() && (trimmed(start.text()) == header || (!comment && start.text().data() > header.data()));
    if (in_header || start.number() + farthest < rows.number()) continue;
    top.label = comment.value_or(trimmed(start.text()));
    top.conditions.update(conditions_in_comment(top.label));
  }
}

std::size_t Columns::abscissa() const {
  if (!q.empty()) return q.front();
  return (kind == CurveKind::magnetisation || !temperature ? field : temperature).value_or(0);
}

PointTable read_points(const Sheet& sheet, const Columns& columns, Notes& notes) {
  RowReader reader(sheet, columns);
  std::size_t count = 0;
  for (Lines row = sheet.rows; row.advance();) {
    if (++count > limits::data_rows) {
      throw sheet.error(row.number(),
                        fmt::format("more than the limit of {} rows; average or thin out the data", limits::data_rows));
    }
    reader.read(row);
  }
  return reader.finish(notes);
}

}  // namespace lcse::measurements
