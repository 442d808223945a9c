// What the tests of the series in a field share.
#pragma once

#include <fstream>
#include <string>
#include <vector>

#include "core/memory_runner.hpp"
#include "formats/options/option_values.hpp"
#include "lattice/files.hpp"

namespace lcse::test {

/// The rows of a file in tests/data, without comments and heading.
inline std::vector<std::vector<std::string>> reference_rows(const std::string& name) {
  std::ifstream file(LCSE_SOURCE_DIR "/tests/data/" + name);
  std::vector<std::vector<std::string>> rows;
  for (std::string line; std::getline(file, line);) {
    if (!line.starts_with('#')) rows.push_back(split_at(line, ','));
  }
  return {rows.begin() + 1, rows.end()};
}

inline Results in_field(const Model& model, int order) { return expand_in_memory(model, {.field = order}); }
inline Results in_field(const std::string& job, int order) { return in_field(model_from(job), order); }
inline Series field_of(const Results& results) { return results.field.value_or(Series{}); }

}  // namespace lcse::test
