#include "formats/lattice/patch.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "lattice/geometry.hpp"

namespace lcse {
namespace {

/// The first two axes lie in the page, and the others at angles that no simple lattice direction shares.
PlanePoint project(const Point& position) {
  PlanePoint place;
  for (std::size_t i = 0; i < position.size(); ++i) {
    place += position[i] * (i < 2 ? PlanePoint(1.0 - i, i) : std::polar(0.42, 0.55 + 1.9 * (i - 2)));
  }
  return place;
}

/// For each site, a shift that spreads the sites that share a place around a circle.
std::vector<PlanePoint> spread_sites(const Lattice& lattice) {
  std::map<Point, std::vector<int>> sharing;
  for (int site = 0; site < std::ssize(lattice.sites); ++site) sharing[lattice.sites[site].position].push_back(site);
  double size = lattice.vectors.empty() ? 1 : HUGE_VAL;
  for (const Point& vector : lattice.vectors) size = std::min(size, norm(vector));
  std::vector<PlanePoint> shifts(lattice.sites.size());
  for (const auto& [position, sites] : sharing) {
    for (std::size_t i = 0; sites.size() > 1 && i < sites.size(); ++i) {
      shifts[sites[i]] = std::polar(size / 4, 1.2 + 2 * std::numbers::pi * i / sites.size());
    }
  }
  return shifts;
}

int cells_per_side(const Lattice& lattice) {
  int side = lattice.dimension() == 1 ? 7 : lattice.dimension() == 2 ? 5 : 3;
  const double most_sites = lattice.dimension() == 2 ? 70 : 40;
  const auto fits = [&] {
    const double cells = std::pow(side, lattice.dimension());
    return cells * lattice.sites.size() <= most_sites && cells * lattice.bonds.size() <= 250;
  };
  while (side > 1 && !fits()) --side;
  return side;
}

/// Of the parallelepiped of the first three vectors.
void add_cell_edges(const Lattice& lattice, Patch& patch) {
  const int count = std::min(lattice.dimension(), 3);
  for (int corner = 0; count > 1 && corner < (1 << count); ++corner) {
    PlanePoint start;
    for (int i = 0; i < count; ++i) start += (corner >> i & 1) != 0 ? project(lattice.vectors[i]) : 0.0;
    for (int i = 0; i < count; ++i) {
      if ((corner >> i & 1) == 0) patch.cell_edges.emplace_back(start, start + project(lattice.vectors[i]));
    }
  }
}

}  // namespace

Patch lay_out_patch(const Lattice& lattice) {
  Patch patch;
  const std::vector<PlanePoint> shifts = spread_sites(lattice);
  const Cell home(lattice.dimension(), 0);
  std::map<std::pair<int, Cell>, int> numbers;
  const auto dot_at = [&](int site, const Cell& cell) {
    const auto [entry, fresh] = numbers.try_emplace({site, cell}, static_cast<int>(patch.dots.size()));
    if (fresh)
      patch.dots.push_back(
          {project(position_of(lattice, site, cell)) + shifts[site], cell == home ? lattice.sites[site].name : ""});
    return entry->second;
  };

  const int side = cells_per_side(lattice);
  const Cell low(home.size(), -(side - 1) / 2);
  const Cell high(home.size(), side / 2);
  Cell cell = low;
  do {
    for (int site = 0; site < std::ssize(lattice.sites); ++site) dot_at(site, cell);
  } while (next_cell(cell, low, high));
  for (const Bond& bond : lattice.bonds) dot_at(bond.to, bond.cell);

  std::vector<std::vector<const Bond*>> bonds_from(lattice.sites.size());
  for (const Bond& bond : lattice.bonds) bonds_from[bond.from].push_back(&bond);
  const bool crowded = lattice.bonds.size() > 250;
  for (const auto& [start, from] : numbers) {
    if (crowded && start.second != home) continue;
    for (const Bond* bond : bonds_from[start.first]) {
      Cell end = start.second;
      for (std::size_t i = 0; i < end.size(); ++i) end[i] += bond->cell[i];
      const auto to = numbers.find({bond->to, end});
      if (to != numbers.end()) patch.links.push_back({from, to->second, bond->coupling});
    }
  }
  add_cell_edges(lattice, patch);
  return patch;
}

}  // namespace lcse
