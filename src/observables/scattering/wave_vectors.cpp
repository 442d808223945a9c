#include "observables/scattering/wave_vectors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/error.hpp"

namespace lcse {
namespace {

Vectors given_in_cartesian(const WaveVectors& wanted, const ReciprocalSpace& space) {
  Vectors all;
  for (Vector k : wanted.given) {
    if (std::ssize(k) > space.dimension()) {
      throw InputError(fmt::format("a wave vector has {} components, but this lattice lies in {} dimensions", k.size(),
                                   space.dimension()));
    }
    k.resize(space.dimension(), 0.0);
    all.push_back(wanted.cartesian ? k : space.cartesian(k));
  }
  return all;
}

std::vector<PlacedProbe> path_through(const Vectors& corners, int steps) {
  std::vector<PlacedProbe> places{PlacedProbe{Probe{corners.front()}, {0.0}}};
  for (std::size_t leg = 1; leg < corners.size(); ++leg) {
    Vector span = corners[leg];
    add_scaled(span, -1, corners[leg - 1]);
    for (int i = 1; i <= steps; ++i) {
      places.push_back({Probe{corners[leg - 1]}, {places.back().coordinates[0] + norm(span) / steps}});
      add_scaled(places.back().probe.k, static_cast<double>(i) / steps, span);
    }
  }
  return places;
}

/// centre + u * first + v * second, with u and v from -extent to extent.
std::vector<PlacedProbe> map_over(const Vectors& frame, double extent, int steps) {
  std::vector<PlacedProbe> places;
  for (int row = 0; row <= steps; ++row) {
    for (int column = 0; column <= steps; ++column) {
      const double u = extent * (2 * column - steps) / steps;
      const double v = extent * (2 * row - steps) / steps;
      places.push_back({Probe{frame[0]}, {u, v}});
      add_scaled(places.back().probe.k, u, frame[1]);
      add_scaled(places.back().probe.k, v, frame[2]);
    }
  }
  return places;
}

std::vector<PlacedProbe> default_map(const ReciprocalSpace& space, int steps) {
  if (space.dimension() < 2) throw InputError("a map needs two dimensions; ask for a path instead");
  Vectors frame(3, Vector(space.dimension(), 0.0));
  frame[1][0] = frame[2][1] = 1;
  double extent = 0;
  for (int axis = 0; axis < space.dimension(); ++axis) {
    Vector edge(space.dimension(), 0.0);
    edge[axis] = space.reach()[axis];
    const Vector k = space.cartesian(edge);
    extent = std::max(extent, (edge[axis] == 0.5 ? 2 : 1) * norm(k));
  }
  return map_over(frame, extent > 0 ? extent : 1, steps);
}

}  // namespace

std::vector<PlacedProbe> lay_out(const WaveVectors& wanted, const ReciprocalSpace& space) {
  using enum WaveVectors::Shape;
  if (wanted.shape == powder && space.dimension() > 3) {
    throw InputError(fmt::format("a powder has three dimensions, but this lattice lies in {}", space.dimension()));
  }
  const Vectors given = wanted.shape == powder ? wanted.given : given_in_cartesian(wanted, space);
  if (wanted.shape == path) return path_through(given, wanted.resolution);
  if (wanted.shape == map) {
    return given.empty() ? default_map(space, wanted.resolution) : map_over(given, 1, wanted.resolution);
  }
  std::vector<PlacedProbe> places;
  places.reserve(given.size());
  const bool is_curve = wanted.shape == powder && given.size() >= 8;
  for (const Vector& k : given) places.push_back({{k, wanted.shape == powder}, is_curve ? k : Vector{}});
  return places;
}

}  // namespace lcse
