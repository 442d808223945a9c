// The lines, cells and numbers of a data file.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/text/spelling.hpp"

namespace lcse::measurements {

using Cells = std::vector<std::string_view>;

/// Walks through a text, passing over blank lines. A copy remembers a place.
class Lines {
 public:
  explicit Lines(std::string_view text = {}) : rest_(text) {}
  /// Moves to the next line that is not blank, and says whether there is one.
  bool advance();
  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] std::size_t number() const { return number_; }

 private:
  std::string_view rest_;
  std::string_view text_;
  std::size_t number_ = 0;
};

/// The separator that stands for any run of spaces and tabs.
inline constexpr char blanks = ' ';

/// The cells of a line, trimmed and unquoted. Stops one past limits::data_columns.
void split_cells(std::string_view line, char separator, Cells& cells);

/// A finite number, with a decimal point or a decimal comma, and with thousands separators if unambiguous.
std::optional<double> parse_number(std::string_view cell);

/// Stands in the text of a sheet for a formula that was saved without its value.
inline constexpr std::string_view unsaved_formula = "=formula";

/// Whether a cell is empty or says that it has no value, as "NaN" and "#N/A" do.
bool is_missing(std::string_view cell);

/// The text of a line after its comment marks, if it is a comment.
std::optional<std::string_view> comment_of(std::string_view line, char separator);

}  // namespace lcse::measurements
