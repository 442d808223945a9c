// Rows of a table whose value is one Integer, or several in a row.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "algebra/integer.hpp"
#include "support/table.hpp"

namespace lcse {

inline void insert_integers(Table& rows, std::string_view key, std::span<const Integer> values) {
  std::string bytes;
  for (const Integer& value : values) value.append_to(bytes);
  rows.insert(key, bytes);
}

inline void insert_integer(Table& rows, std::string_view key, const Integer& value) {
  insert_integers(rows, key, {&value, 1});
}

inline std::vector<Integer> integers_in(std::string_view bytes) {
  std::vector<Integer> values;
  while (!bytes.empty()) values.push_back(Integer::take_from(bytes));
  return values;
}

}  // namespace lcse
