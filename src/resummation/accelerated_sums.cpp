// The constants were chosen on exact results and long series; docs/clusters.md gives the outcome on other cases.
#include "resummation/accelerated_sums.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/vectors.hpp"

namespace lcse {
namespace {

constexpr std::size_t most_transforms = 3;
/// The change over two steps counts this much beside that over one. It matters where every other term vanishes.
constexpr double older_change = 0.25;
/// From the changes of the sums to an error.
constexpr double error_per_change = 0.7;
/// Terms of one sign fall ever more slowly, as a power does: the ratio of the next pairs is this power of the last one.
constexpr double slowing = 0.7;
/// But they are taken to fall at least by about this factor in two steps.
constexpr double slowest_decay = 0.85;

/// The sums, and the even columns of Wynn's table: e(k+1, n) = e(k-1, n+1) + 1 / (e(k, n+1) - e(k, n)). Column 2k is
/// exact for a sum of k geometric series.
Vectors wynn_table(std::span<const double> sums) {
  Vectors even{{sums.begin(), sums.end()}};
  Vector before(sums.size() + 1, 0.0);
  Vector column = even.front();
  for (int k = 1; column.size() > 1 && even.size() <= most_transforms; ++k) {
    Vector next(column.size() - 1);
    for (std::size_t n = 0; n < next.size(); ++n) next[n] = before[n + 1] + 1 / (column[n + 1] - column[n]);
    before = std::move(column);
    column = next;
    if (k % 2 != 0) continue;
    // Equal neighbours have nothing left to accelerate.
    for (std::size_t n = 0; n < next.size(); ++n) next[n] = std::isfinite(next[n]) ? next[n] : even.back()[n + 2];
    even.push_back(std::move(next));
  }
  return even;
}

/// What a column gave `back` sums earlier, or else the highest column that there was then.
double earlier_value(const Vectors& table, std::size_t column, std::size_t back) {
  while (column > 0 && table[column].size() <= back) --column;
  const Vector& values = table[column];
  return values[values.size() - 1 - std::min(back, values.size() - 1)];
}

/// Near a transition the terms keep their sign and fall slowly, often in pairs, which Wynn's rule can miss. This is how
/// far their geometric tail leads from `value`, and it fades where the last two terms cancel.
double slow_tail(std::span<const double> sums, double value) {
  if (sums.size() < 4) return 0;
  const auto sum = [&](std::size_t back) { return sums[sums.size() - 1 - back]; };
  const double last_pair = sum(0) - sum(2);
  const double pair_before = sums.size() > 4 ? sum(2) - sum(4) : sum(1) - sum(3);
  if (last_pair == 0) return 0;
  const double ratio = std::pow(std::clamp(last_pair / pair_before, 0.0, slowest_decay), slowing);
  const double one_sign = std::abs(last_pair) / (std::abs(sum(0) - sum(1)) + std::abs(sum(1) - sum(2)));
  return one_sign * one_sign * std::abs(sum(0) + last_pair * ratio / (1 - ratio) - value);
}

}  // namespace

Estimate mean_by_errors(std::span<const Estimate> estimates, int power) {
  const Estimate best = *std::ranges::min_element(estimates, {}, &Estimate::spread);
  if (best.spread == 0) return best;
  double total = 0;
  double shift = 0;
  double squares = 0;
  for (const auto& [value, spread] : estimates) {
    const double weight = std::pow(best.spread / spread, power);
    total += weight;
    shift += weight * (value - best.value);
    squares += weight * (spread * spread + (value - best.value) * (value - best.value));
  }
  shift /= total;
  return {best.value + shift, std::sqrt(std::max(0.0, squares / total - shift * shift))};
}

Estimate accelerated_limit(std::span<const double> sums) {
  if (sums.size() == 1) return {sums[0], std::abs(sums[0])};
  const Vectors table = wynn_table(sums);
  std::vector<Estimate> columns;
  columns.reserve(table.size());
  for (std::size_t column = 0; column < table.size(); ++column) {
    const double value = table[column].back();
    columns.push_back({value, std::max(std::abs(value - earlier_value(table, column, 1)),
                                       older_change * std::abs(value - earlier_value(table, column, 2)))});
  }
  const Estimate mean = mean_by_errors(columns, 2);
  return {mean.value, std::max(error_per_change * mean.spread, slow_tail(sums, mean.value))};
}

}  // namespace lcse
