// The peak is sought on a grid and then by compass search.
#include "observables/scattering/structure_factor.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "support/threads.hpp"

namespace lcse {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;

/// The lattice vectors, followed by unit vectors at right angles to them until they span the space.
Vectors completed_basis(const Lattice& lattice) {
  const std::size_t dimension = lattice.sites.front().position.size();
  Vectors basis = lattice.vectors;
  for (std::size_t axis = 0; axis < dimension && basis.size() < dimension; ++axis) {
    Vector rest(dimension, 0.0);
    rest[axis] = 1;
    const Vector parts = least_squares(basis, rest);
    for (std::size_t i = 0; i < basis.size(); ++i) add_scaled(rest, -parts[i], basis[i]);
    const double length = norm(rest);
    if (length < 1e-3) continue;
    for (double& component : rest) component /= length;
    basis.push_back(rest);
  }
  return basis;
}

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

}  // namespace

ReciprocalSpace::ReciprocalSpace(const Lattice& lattice) : direct_(completed_basis(lattice)) {
  for (const Vector& row : invert_symmetric(gram_matrix(direct_))) {
    Vector& dual = reciprocal_.emplace_back(direct_.size(), 0.0);
    for (int i = 0; i < dimension(); ++i) add_scaled(dual, two_pi * row[i], direct_[i]);
  }
  double shortest = infinity;
  std::vector<bool> varies(dimension(), false);
  for (const Bond& bond : lattice.bonds) {
    const Vector step = displacement(lattice, bond.from, bond.to, bond.cell);
    if (dot(step, step) > 1e-12) shortest = std::min(shortest, norm(step));
    for (int i = 0; i < dimension(); ++i) varies[i] = varies[i] || std::abs(dot(step, reciprocal_[i])) > 1e-9;
  }
  for (int i = 0; i < dimension(); ++i) {
    const double zones = lattice.sites.size() == 1 ? 0 : norm(direct_[i]) / shortest;
    reach_.push_back(!varies[i] ? 0 : i < lattice.dimension() ? std::max(0.5, std::round(2 * zones) / 2) : zones);
  }
}

Vector ReciprocalSpace::cartesian(const Vector& reduced) const {
  Vector k(dimension(), 0.0);
  for (int i = 0; i < dimension(); ++i) add_scaled(k, reduced[i], reciprocal_[i]);
  return k;
}

Vector ReciprocalSpace::reduced(const Vector& cartesian) const {
  Vector components;
  for (const Vector& vector : direct_) components.push_back(dot(cartesian, vector) / two_pi);
  return components;
}

Scattering::Scattering(const Model& model, const Series& series, const Couplings& couplings, const PadeOptions& options,
                       const Scattered& what)
    : space_(model.lattice),
      options_(options),
      temperature_power_(what.temperature_power),
      correlations_(model, series, couplings, options, what.scatterers, {what.moment}) {
  check_approximants(options, series.order - what.moment - what.moment % 2);
}

Observable Scattering::seen_by(const Probe& probe) const {
  return {Resummation(correlations_.at(probe).front(), options_), temperature_power_};
}

Vector Scattering::climb(Vector reduced, Vector steps, double temperature) const {
  const auto height = [&](const Vector& point) { return assured(at(space_.cartesian(point)).at(temperature)); };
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
  return space_.cartesian(reduced);
}

Vector Scattering::nearest_image(Vector k, double temperature) const {
  const double height = at(k).at(temperature).value;
  for (bool moved = true; moved;) {
    moved = false;
    for (int move = 0; move < 2 * space_.dimension(); ++move) {
      Vector reduced = space_.reduced(k);
      reduced[move / 2] += move % 2 == 0 ? 1 : -1;
      const Vector image = space_.cartesian(reduced);
      if (!is_nearer(image, k) || !is_level(at(image).at(temperature).value, height)) continue;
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

Vectors Scattering::peaks(const Vector& temperatures, int threads) const {
  const std::pair<Vectors, Vector> search = search_grid(space_.reach());
  const Vectors& grid = search.first;
  Vectors heights(temperatures.size(), Vector(grid.size()));
  Vector lengths(grid.size());
  for_each_index(grid.size(), threads, [&](std::size_t i) {
    const Vector k = space_.cartesian(grid[i]);
    const Observable observable = at(k);
    lengths[i] = dot(k, k);
    for (std::size_t t = 0; t < temperatures.size(); ++t) heights[t][i] = assured(observable.at(temperatures[t]));
  });

  Vectors found(temperatures.size());
  for_each_index(temperatures.size(), threads, [&](std::size_t t) {
    // The grid meets equal peaks at different offsets, so several of its highest points are followed uphill.
    std::vector<std::size_t> starts(grid.size());
    std::iota(starts.begin(), starts.end(), 0);
    const auto rank = [&](std::size_t i) { return std::pair(-static_cast<float>(heights[t][i]), lengths[i]); };
    std::ranges::stable_sort(starts, {}, rank);
    starts.resize(std::min<std::size_t>(starts.size(), 12));
    double highest = -infinity;
    for (const std::size_t start : starts) {
      const Vector k = nearest_image(climb(grid[start], search.second, temperatures[t]), temperatures[t]);
      const double height = assured(at(k).at(temperatures[t]));
      if (found[t].empty() || (is_level(height, highest) ? is_nearer(k, found[t]) : height > highest)) {
        found[t] = k;
        highest = height;
      }
    }
  });
  return found;
}

}  // namespace lcse
