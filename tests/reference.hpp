// Reading the published and exact values in tests/data.
#pragma once

#include <sstream>
#include <string>
#include <vector>

#include "support/text.hpp"

namespace lcse::test {

/// The cells of each row of a CSV file, without comments and heading.
inline std::vector<std::vector<std::string>> reference_rows(const std::string& name) {
  std::istringstream lines(read_text(LCSE_SOURCE_DIR "/tests/data/" + name, 1 << 24));
  std::vector<std::vector<std::string>> rows;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with('#')) continue;
    std::istringstream cells(line + ',');
    rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, ',');) rows.back().push_back(cell);
  }
  return {rows.begin() + 1, rows.end()};
}

}  // namespace lcse::test
