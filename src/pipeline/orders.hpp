// The orders of the three series, taken together.
#pragma once

#include <array>
#include <string>

#include "series/results.hpp"

namespace lcse {

struct SeriesKind {
  const char* name;
  std::optional<int> Orders::*order;
};

inline constexpr std::array series_kinds{SeriesKind{"free_energy", &Orders::free_energy},
                                         SeriesKind{"susceptibility", &Orders::susceptibility},
                                         SeriesKind{"structure_factor", &Orders::structure_factor}};

int highest_order(const Orders& orders);

/// Whether every series that is wanted is there, to its order or beyond.
bool covers(const Orders& there, const Orders& wanted);

/// "free_energy to order 12, susceptibility to order 10"
std::string describe(const Orders& orders);

}  // namespace lcse
