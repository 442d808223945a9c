// The peak is sought on a grid and then by compass search.
#include "observables/scattering/peaks.hpp"

#include <algorithm>
#include <cmath>

#include "support/threads.hpp"

namespace lcse {
namespace {

/// Points from -reach to reach in each direction, and their spacing.
std::pair<Vectors, Vector> search_grid(const Vector& reach) {
  const auto active = std::ranges::count_if(reach, [](double extent) { return extent > 0; });
  const double points = std::pow(12000.0, 1.0 / static_cast<double>(std::max<long>(active, 1)));
  const int half = std::clamp(static_cast<int>(points / 2), 1, 24);
  Vectors grid{{}};
  Vector spacing;
  for (const double extent : reach) {
    spacing.push_back(extent / half);
    const int last = extent > 0 ? half : 0;
    Vectors wider;
    for (const Vector& point : grid) {
      for (int i = last; i >= -last; --i) {
        wider.push_back(point);
        wider.back().push_back(i * spacing.back());
      }
    }
    grid = std::move(wider);
  }
  // S(k) = S(-k), and the first half of the grid is the second reversed.
  grid.resize(grid.size() / 2 + 1);
  return {grid, spacing};
}

/// The value, marked down where the approximants differ widely, so that a stray one makes no peak.
double assured(const Estimate& estimate) {
  return estimate.value - std::max(estimate.spread - 0.05 * std::abs(estimate.value), 0.0);
}

bool is_level(double a, double b) { return std::abs(a - b) < 1e-6 * std::abs(a); }
bool is_nearer(const Vector& a, const Vector& b) { return dot(a, a) < 0.999 * dot(b, b); }

/// The quantity at one temperature, as a function of the wave vector.
struct Pattern {
  [[nodiscard]] Estimate at(const Vector& k) const { return value_at({temperature, 0, {k}}).estimate; }
  [[nodiscard]] Vector climb(Vector reduced, Vector steps) const;
  /// The shortest wave vector with the same value that reciprocal lattice vectors lead to; of k and -k, the positive.
  [[nodiscard]] Vector nearest_image(Vector k) const;

  const ReciprocalSpace& space;
  const Evaluator& value_at;
  double temperature;
};

Vector Pattern::climb(Vector reduced, Vector steps) const {
  const auto height = [&](const Vector& point) { return assured(at(space.cartesian(point))); };
  double highest = height(reduced);
  for (int halvings = 0, sweeps = 0; halvings < 14 && sweeps < 100; ++sweeps) {
    const double before = highest;
    for (std::size_t move = 0; move < 2 * steps.size(); ++move) {
      if (steps[move / 2] == 0) continue;
      Vector trial = reduced;
      trial[move / 2] += move % 2 == 0 ? steps[move / 2] : -steps[move / 2];
      if (const double value = height(trial); value > highest + 1e-12 * std::abs(highest)) {
        highest = value;
        reduced = trial;
      }
    }
    if (highest > before) continue;
    for (double& step : steps) step /= 2;
    ++halvings;
  }
  return space.cartesian(reduced);
}

Vector Pattern::nearest_image(Vector k) const {
  const double height = at(k).value;
  for (bool moved = true; moved;) {
    moved = false;
    for (int move = 0; move < 2 * space.dimension(); ++move) {
      Vector reduced = space.reduced(k);
      reduced[move / 2] += move % 2 == 0 ? 1 : -1;
      const Vector image = space.cartesian(reduced);
      if (!is_nearer(image, k) || !is_level(at(image).value, height)) continue;
      k = image;
      moved = true;
    }
  }
  const auto leading =
      std::ranges::find_if(k, [&](double component) { return component * component > 1e-6 * dot(k, k); });
  if (leading != k.end() && *leading < 0) {
    for (double& component : k) component = 0 - component;
  }
  return k;
}

}  // namespace

void for_each_index(std::size_t count, const std::vector<Evaluator>& evaluators,
                    const std::function<void(std::size_t, const Evaluator&)>& body) {
  const std::size_t threads = std::min(evaluators.size(), count);
  for_each_index(threads, static_cast<int>(evaluators.size()), [&](std::size_t thread) {
    for (std::size_t i = thread; i < count; i += threads) body(i, evaluators[thread]);
  });
}

Vectors find_peaks(const ReciprocalSpace& space, const Vector& temperatures, const std::vector<Evaluator>& evaluators) {
  const std::pair<Vectors, Vector> search = search_grid(space.reach());
  const Vectors& grid = search.first;
  Vectors heights(temperatures.size(), Vector(grid.size()));
  Vector lengths(grid.size());
  for_each_index(grid.size(), evaluators, [&](std::size_t i, const Evaluator& value_at) {
    const Vector k = space.cartesian(grid[i]);
    lengths[i] = dot(k, k);
    for (std::size_t t = 0; t < temperatures.size(); ++t) {
      heights[t][i] = assured(Pattern{space, value_at, temperatures[t]}.at(k));
    }
  });

  Vectors found(temperatures.size());
  for_each_index(temperatures.size(), evaluators, [&](std::size_t t, const Evaluator& value_at) {
    const Pattern pattern{space, value_at, temperatures[t]};
    // The grid meets equal peaks at different offsets, so several of its highest points are followed uphill.
    std::vector<std::size_t> starts(grid.size());
    std::iota(starts.begin(), starts.end(), 0);
    const auto rank = [&](std::size_t i) { return std::pair(-static_cast<float>(heights[t][i]), lengths[i]); };
    std::ranges::stable_sort(starts, {}, rank);
    starts.resize(std::min<std::size_t>(starts.size(), 12));
    double highest = -infinity;
    for (const std::size_t start : starts) {
      const Vector k = pattern.nearest_image(pattern.climb(grid[start], search.second));
      const double height = assured(pattern.at(k));
      if (found[t].empty() || (is_level(height, highest) ? is_nearer(k, found[t]) : height > highest)) {
        found[t] = k;
        highest = height;
      }
    }
  });
  return found;
}

}  // namespace lcse
