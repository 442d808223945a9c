#include "pipeline/orders.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lcse {

int highest_order(const Orders& orders) {
  return std::max({orders.free_energy, orders.susceptibility, orders.structure_factor}).value_or(0);
}

bool covers(const Orders& there, const Orders& wanted) {
  return std::all_of(series_kinds.begin(), series_kinds.end(),
                     [&](const SeriesKind& kind) { return there.*kind.order >= wanted.*kind.order; });
}

std::string describe(const Orders& orders) {
  std::string text;
  for (const SeriesKind& kind : series_kinds) {
    const std::optional<int> order = orders.*kind.order;
    if (order) text += fmt::format("{}{} to order {}", text.empty() ? "" : ", ", kind.name, *order);
  }
  return text.empty() ? "no series" : text;
}

}  // namespace lcse
