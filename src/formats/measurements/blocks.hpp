// What holds for each row of a table: from titles, from comments between the rows, and from columns of settings.
#pragma once

#include <map>

#include "formats/measurements/sheet.hpp"

namespace lcse::measurements {

/// The columns other than `columns` that tell curves apart: an angle, conditions in words, or any whose few values
/// each cover the same range of the abscissa.
std::vector<std::size_t> setting_columns(const Sheet& sheet, const Columns& columns);

/// Follows a table row by row, and gives each point its block.
class BlockReader {
 public:
  BlockReader(const Sheet& sheet, const Columns& columns);

  /// A comment or a line of text among the rows. It may be the header again, or give new conditions.
  void read_remark(std::string_view text, std::size_t line);
  /// The index of the block for a row of data.
  std::size_t read_row(const Cells& cells, double abscissa, std::size_t line);
  [[nodiscard]] std::vector<Block> blocks(Notes& warnings) const;

 private:
  /// The rows between one group of remarks and the next.
  struct Section {
    Conditions said;
    std::string_view label;
    std::optional<Unread> unknown{};  ///< a remark that is not understood in every word
    bool mentions_field = false;
    double lowest = std::numeric_limits<double>::infinity();  ///< of the abscissa
    double highest = -std::numeric_limits<double>::infinity();
  };
  struct Entry {
    std::size_t section = 0;
    Conditions settings;
  };

  [[nodiscard]] std::vector<Conditions> conditions_of_sections(Notes& warnings) const;
  bool repeats_header(std::string_view text, std::size_t line);

  const Sheet& sheet_;
  const Columns& columns_;
  std::vector<Section> sections_;
  std::vector<Entry> entries_;
  std::map<Cells, std::size_t> entry_of_;  ///< in the last section, by the cells of the settings
  Cells settings_;
  std::size_t remarks_ = 0;
};

}  // namespace lcse::measurements
