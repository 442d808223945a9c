// Factorials and binomials up to 32, which hold 128 and 32 bits.
#pragma once

#include <array>
#include <cstdint>

#include "algebra/integer.hpp"

namespace lcse {

inline constexpr auto factorials = [] {
  std::array<Int128, 33> values{1};
  for (int n = 1; n <= 32; ++n) values[n] = values[n - 1] * n;
  return values;
}();

/// binomials[n][k]
inline constexpr auto binomials = [] {
  std::array<std::array<std::int32_t, 33>, 33> values{};
  for (int n = 0; n <= 32; ++n) {
    values[n][0] = 1;
    for (int k = 1; k <= n; ++k) values[n][k] = values[n - 1][k - 1] + values[n - 1][k];
  }
  return values;
}();

}  // namespace lcse
