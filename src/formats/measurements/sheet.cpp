#include "formats/measurements/sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "formats/measurements/blocks.hpp"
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

  void check(const Sheet& sheet, Notes& notes, Notes& warnings) const {
    if (marks_[1].line == 0) return;
    for (const Mark& mark : marks_) {
      if (marks_[0].line == 0 || mark.surely_decimal) continue;
      throw sheet.error(mark.line, fmt::format("the file has both points and commas in numbers, so {} could mean two "
                                               "things; save it with one decimal mark and no thousands separators",
                                               in_quotes(mark.first)));
    }
    (marks_[1].surely_decimal ? notes : warnings).emplace_back("commas in numbers are read as decimal commas");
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
  RowReader(const Sheet& sheet, const Columns& columns) : sheet_(sheet), columns_(columns), blocks_(sheet, columns) {}

  void read(const Lines& row) {
    line_ = row.number();
    const std::optional<std::string_view> comment = comment_of(row.text(), sheet_.separator);
    if (comment) split_cells(*comment, sheet_.separator, cells_);
    if (!comment) sheet_.split(row, cells_);
    if (std::ranges::all_of(cells_, &std::string_view::empty)) return;
    const bool has_abscissa = parse_number(cell(columns_.abscissa())).has_value();
    const bool has_value = parse_number(cell(columns_.data)).has_value();
    if (comment && has_abscissa && (has_value || is_missing(cell(columns_.data))) && cells_.size() > 1)
      return;  // a row that is switched off
    if (comment) return blocks_.read_remark(*comment, line_);
    // A number alone on its line may be a damaged row, or the label of a block.
    const bool alone = cells_.size() == 1 && parse_number(cells_.front());
    if (alone && !after_lone_number_) blocks_.read_remark(cells_.front(), line_);
    after_lone_number_ = alone;
    if (alone) return incomplete_.add(line_);
    if (has_abscissa && !has_value && sheet_.separator == blanks &&
        parse_remark(row.text(), line_, sheet_.mark).conditions.any())
      return blocks_.read_remark(trimmed(row.text()), line_);  // "9 T"
    if (has_abscissa || has_value || cell(columns_.data) == unsaved_formula) return read_point(row.text());
    // Where curves of different lengths stand side by side, the row belongs to the others.
    const auto is_value = [](std::string_view c) { return is_missing(c) || parse_number(c).has_value(); };
    if (std::ranges::all_of(cells_, is_value) && cell(columns_.abscissa()).size() < 3) return;
    text_.add(line_);
    if (!std::ranges::all_of(cells_, is_value) || cells_.size() == 1) blocks_.read_remark(trimmed(row.text()), line_);
  }

  PointTable finish(Notes& notes) {
    Notes warnings;
    marks_.check(sheet_, notes, warnings);
    text_.note(notes, "text, not numbers");
    incomplete_.note(notes, "a value is missing");
    masked_.note(notes, "the intensity and its error are both zero, as for a masked detector");
    if (repeated_) notes.emplace_back("a field or a temperature that is written once holds for the rows below it too");
    std::vector<Block> blocks = blocks_.blocks(warnings);
    return {std::move(points_), std::move(blocks), warnings};
  }

 private:
  [[nodiscard]] std::string_view cell(std::size_t column) const { return column < cells_.size() ? cells_[column] : ""; }

  void read_point(std::string_view text) {
    // Without separators, a missing cell moves the later ones into the wrong columns.
    if (sheet_.separator == blanks && cells_.size() < sheet_.headings.size()) return incomplete_.add(line_);
    check_width();
    if (const std::size_t mark = text.find(" #");
        mark != std::string_view::npos && parse_remark(text.substr(mark + 2), line_, sheet_.mark).conditions.any())
      blocks_.read_remark(trimmed(text.substr(mark + 2)), line_);  // "2, 0.83 # B = 3 T"
    DataPoint point{.line = line_};
    bool whole = true;
    const auto take = [&](std::optional<std::size_t> column, double DataPoint::*member) {
      if (!column) return;
      const bool held = sheet_.sparse[*column] && *column != columns_.abscissa() && cell(*column).empty() &&
                        (column == columns_.temperature || column == columns_.field);
      const std::optional<double> found = held ? last_.*member : number(*column);
      repeated_ = repeated_ || held;
      whole = whole && found;
      point.*member = found.value_or(0);
      if (found) last_.*member = *found;
    };
    take(columns_.temperature, &DataPoint::temperature);
    take(columns_.data, &DataPoint::value);
    take(columns_.field, &DataPoint::field);
    take(columns_.drive, &DataPoint::drive);
    take(columns_.frequency, &DataPoint::frequency);
    for (std::size_t i = 0; i < columns_.q.size(); ++i) {
      const std::optional<double> found = number(columns_.q[i]);
      whole = whole && found;
      point.q.at(i) = found.value_or(0);
    }
    if (!whole) return incomplete_.add(line_);
    take(columns_.error, &DataPoint::error);
    if (!columns_.q.empty() && columns_.error && point.value == 0 && point.error == 0) return masked_.add(line_);
    point.block = blocks_.read_row(cells_, parse_number(cell(columns_.abscissa())).value_or(0), line_);
    points_.push_back(point);
  }

  std::optional<double> number(std::size_t column) {
    if (cell(column) == unsaved_formula) {
      throw sheet_.error(
          line_,
          fmt::format("{} has formulas without their values; open the workbook in a spreadsheet and save it again",
                      sheet_.describe(column)));
    }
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

  const Sheet& sheet_;
  const Columns& columns_;
  Cells cells_;
  std::size_t line_ = 0;
  BlockReader blocks_;
  std::vector<DataPoint> points_;
  DataPoint last_;
  bool repeated_ = false;
  bool after_lone_number_ = false;
  DecimalMarks marks_;
  Tally text_;
  Tally incomplete_;
  Tally masked_;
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

void Sheet::read_titles(Lines start, const std::vector<std::size_t>& used) {
  constexpr std::size_t farthest = 200;  // lines above the rows
  std::vector<Remark> remarks;
  while (start.advance() && start.number() <= rows.number()) {
    const std::optional<std::string_view> comment = comment_of(start.text(), separator);
    const bool in_header =
        !header.empty() && (trimmed(start.text()) == header || (!comment && start.text().data() > header.data()));
    if (in_header || std::ranges::count(used, start.number()) > 0 || start.number() + farthest < rows.number())
      continue;
    top.label = comment.value_or(trimmed(start.text()));
    const Remark remark = parse_remark(top.label, start.number(), mark);
    remarks.push_back(remark);
    titles += plain_spelling(top.label) + '\n';
    if (!remark.understood) unknown_title = remark.place;
    if (remark.mentions_field) field_mention = remark.place;
  }
  top.conditions = merge_titles(remarks);
  for (const Remark& remark : remarks) {
    const std::string plain = plain_spelling(remark.place.text);
    if (top.conditions.direction.value && (contains(plain, "rotated") || contains(plain, "tilted")))
      top.conditions.direction = {std::nullopt, remark.place};
  }
}

bool Columns::uses(std::size_t column) const {
  return column == data || column == temperature || column == error || column == field || column == drive ||
         column == frequency || std::ranges::count(q, column) + std::ranges::count(settings, column) > 0;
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
