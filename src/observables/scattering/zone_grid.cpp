#include "observables/scattering/zone_grid.hpp"
#include "model/geometry.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "observables/scattering/reciprocal_space.hpp"
#include "observables/scattering/site_matrices.hpp"

namespace lcse {
namespace {

/// The sides of the box that are tried, in lengths of the longest bond; and the first for 0, 1, 2, 3 or more
/// dimensions.
constexpr std::array box_lengths{96, 48, 36, 24, 18, 12, 8, 6};
constexpr std::array large_box{6, 96, 36, 18, 6};
constexpr std::array small_box{6, 24, 12, 6, 6};
/// The work of a pass, counted as points times about the cube of the sites. A box below 12 bonds is allowed far more.
constexpr double most_work = 12000;
constexpr double most_phases = 8e6;
constexpr double most_symmetries = 48;

struct WeightedVector {
  Vector k;
  double weight;
};

/// The number of cells that a step passes along a lattice vector, from the reciprocal vector of that one.
double cells_passed(const Vector& step, const Vector& reciprocal) {
  return std::abs(dot(step, reciprocal)) / (2 * std::numbers::pi);
}

/// The reciprocal vectors of the directions in which bonds leave the cell.
Vectors bonded_directions(const Lattice& lattice) {
  const ReciprocalSpace space(lattice);
  Vectors found;
  for (int axis = 0; axis < lattice.dimension(); ++axis) {
    Vector unit(space.dimension(), 0.0);
    unit[axis] = 1;
    if (std::ranges::any_of(lattice.bonds, [&](const Bond& bond) { return bond.cell[axis] != 0; })) {
      found.push_back(space.cartesian(unit));
    }
  }
  return found;
}

/// They are even, so that the edge of the zone is on the grid.
Vector sides_of_box(const Lattice& lattice, const Vectors& directions, int bonds) {
  Vector sides(directions.size(), 2);
  for (const Bond& bond : lattice.bonds) {
    const Vector step = bond_vector(lattice, bond);
    for (std::size_t i = 0; i < sides.size(); ++i) {
      sides[i] = std::max(sides[i], 2 * std::ceil(bonds * cells_passed(step, directions[i]) / 2 - 1e-3));
    }
  }
  return sides;
}

Vectors wave_vectors_of_box(const Lattice& lattice, const Vectors& directions, const Vector& sides) {
  Vectors all{Vector(lattice.sites.front().position.size(), 0.0)};
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const std::size_t before = all.size();
    for (int n = 1; n < sides[i]; ++n) {
      for (std::size_t earlier = 0; earlier < before; ++earlier) {
        Vector k = all[earlier];
        add_scaled(k, n / sides[i], directions[i]);
        all.push_back(std::move(k));
      }
    }
  }
  return all;
}

/// Two wave vectors are alike if a matrix with arbitrary values on the near classes has the same traces at both.
std::vector<WeightedVector> distinct_vectors(const Vectors& all, const PairClasses& pairs) {
  Vector arbitrary(pairs.up_to(3));
  for (std::size_t i = 0; i < arbitrary.size(); ++i) {
    arbitrary[i] = std::sin(std::pow(static_cast<double>(i) + 1, 2)) / std::sqrt(pairs.classes()[i].size);
  }
  std::vector<std::pair<double, const Vector*>> traces;
  double largest = 0;
  for (const Vector& k : all) {
    const SiteMatrix matrix = matrix_of(pairs, pairs.phases({k}, arbitrary.size()), arbitrary);
    traces.emplace_back((matrix.lazyProduct(matrix) + matrix).squaredNorm() + matrix.trace().real(), &k);
    largest = std::max(largest, std::abs(traces.back().first));
  }
  std::ranges::sort(traces);
  std::vector<WeightedVector> distinct;
  for (std::size_t i = 0; i < traces.size(); ++i) {
    const double gap = i == 0 ? infinity : traces[i].first - traces[i - 1].first;
    if (gap > 1e-11 * std::abs(traces[i].first) + 1e-14 * largest) distinct.push_back({*traces[i].second, 0});
    distinct.back().weight += 1 / static_cast<double>(all.size());
  }
  return distinct;
}

Vector extents_in_box(const PairClasses& pairs, const Vectors& directions, const Vector& sides) {
  Vector extents(pairs.classes().size());
  for (const PairClasses::Set& set : pairs.sets()) {
    for (const Vector& step : set.steps) {
      for (std::size_t i = 0; i < sides.size(); ++i) {
        extents[set.of_class] = std::max(extents[set.of_class], cells_passed(step, directions[i]) / sides[i]);
      }
    }
  }
  return extents;
}

}  // namespace

ZoneGrid::ZoneGrid(const Lattice& lattice, const PairClasses& pairs, BoxSize size) {
  const auto& longest_box = size == BoxSize::large ? large_box : small_box;
  const Vectors directions = bonded_directions(lattice);
  const double sites = pairs.sites();
  for (const int bonds : box_lengths) {
    if (bonds > longest_box.at(std::min(directions.size(), longest_box.size() - 1))) continue;
    const double most_points =
        std::min(most_work * std::max(std::pow(12.0 / bonds, 8), 1.0) / (sites * sites + 8) / sites,
                 most_phases / static_cast<double>(pairs.sets().size()));
    const Vector sides = sides_of_box(lattice, directions, bonds);
    cells = std::accumulate(sides.begin(), sides.end(), 1.0, std::multiplies());
    if (cells > most_symmetries * most_points) continue;
    const std::vector<WeightedVector> distinct =
        distinct_vectors(wave_vectors_of_box(lattice, directions, sides), pairs);
    if (static_cast<double>(distinct.size()) > most_points) continue;
    for (const auto& [k, weight] : distinct) points.push_back({weight, pairs.phases({k}, pairs.classes().size())});
    extents = extents_in_box(pairs, directions, sides);
    return;
  }
}

}  // namespace lcse
