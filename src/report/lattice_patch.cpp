#include "report/lattice_patch.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <set>

#include "model/couplings.hpp"
#include "model/geometry.hpp"

namespace lcse {
namespace {

constexpr std::size_t most_links = 250;  // past this, only the bonds of the home cell are drawn

/// The first two axes lie in the page, the third at the angle `slant`, and any others further round.
PlanePoint project(const Point& position, double slant) {
  PlanePoint place;
  for (std::size_t i = 0; i < position.size(); ++i) {
    place += position[i] * (i < 2 ? PlanePoint(1.0 - i, i) : std::polar(0.42, slant + 1.9 * (i - 2)));
  }
  return place;
}

/// The slant at which the sites hide each other least.
double clearest_slant(const std::vector<Point>& positions) {
  const auto crowding = [&](double slant) {
    std::vector<PlanePoint> places;
    for (std::size_t i = 0; i < std::min<std::size_t>(positions.size(), 300); ++i)
      places.push_back(project(positions[i], slant));
    double width = 0;
    double closeness = 0;
    for (std::size_t i = 0; i < places.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        width = std::max(width, std::norm(places[i] - places[j]));
        closeness += positions[i] == positions[j] ? 0 : 1 / (std::norm(places[i] - places[j]) + 1e-30);
      }
    }
    return width * closeness;
  };
  return std::min({0.55, 0.4, 0.95, 1.15, 2.0, 2.2, 2.6, 2.75},
                  [&](double a, double b) { return crowding(a) < crowding(b); });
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
    return cells * lattice.sites.size() <= most_sites && cells * lattice.bonds.size() <= most_links;
  };
  while (side > 1 && !fits()) --side;
  return side;
}

/// Of the parallelepiped of the first three vectors.
void add_cell_edges(const Lattice& lattice, double slant, Patch& patch) {
  const int count = std::min(lattice.dimension(), 3);
  for (int corner = 0; count > 1 && corner < (1 << count); ++corner) {
    PlanePoint start;
    for (int i = 0; i < count; ++i) start += (corner >> i & 1) != 0 ? project(lattice.vectors[i], slant) : 0.0;
    for (int i = 0; i < count; ++i) {
      if ((corner >> i & 1) == 0) patch.cell_edges.emplace_back(start, start + project(lattice.vectors[i], slant));
    }
  }
}

/// Sites in their cells, each with the number of its dot.
using Shown = std::map<std::pair<int, Cell>, int>;

/// A block of cells, and all neighbours of the home cell's sites.
Shown choose_sites(const Lattice& lattice) {
  Shown shown;
  const int side = cells_per_side(lattice);
  const Cell low(lattice.dimension(), -(side - 1) / 2);
  const Cell high(lattice.dimension(), side / 2);
  Cell cell = low;
  do {
    for (int site = 0; site < std::ssize(lattice.sites); ++site) shown[{site, cell}];
  } while (next_cell(cell, low, high));
  for (const Bond& bond : lattice.bonds) {
    shown[{bond.to, bond.cell}];
    shown[{bond.from, reversed(bond).cell}];
  }
  int number = 0;
  for (auto& entry : shown) entry.second = number++;
  return shown;
}

void add_links(const Lattice& lattice, const Shown& shown, Patch& patch) {
  const Cell home(lattice.dimension(), 0);
  std::vector<std::vector<Bond>> bonds_from(lattice.sites.size());
  for (const Bond& bond : lattice.bonds) {
    bonds_from[bond.from].push_back(bond);
    bonds_from[bond.to].push_back(reversed(bond));
  }
  std::set<std::pair<int, int>> drawn;
  for (const auto& [start, from] : shown) {
    if (lattice.bonds.size() > most_links && start.second != home) continue;
    for (const Bond& bond : bonds_from[start.first]) {
      Cell end = start.second;
      for (std::size_t i = 0; i < end.size(); ++i) end[i] += bond.cell[i];
      const auto to = shown.find({bond.to, end});
      if (to != shown.end() && drawn.insert(std::minmax(from, to->second)).second) {
        patch.links.push_back({from, to->second, bond.coupling});
      }
    }
  }
}

}  // namespace

Patch lay_out_patch(const Lattice& lattice) {
  const Shown shown = choose_sites(lattice);
  std::vector<Point> positions;
  for (const auto& [place, number] : shown) positions.push_back(position_of(lattice, place.first, place.second));
  const double slant = clearest_slant(positions);
  const std::vector<PlanePoint> shifts = spread_sites(lattice);
  const Cell home(lattice.dimension(), 0);
  Patch patch;
  for (const auto& [place, number] : shown) {
    const auto& [site, cell] = place;
    patch.dots.push_back(
        {project(positions[number], slant) + shifts[site], cell == home ? lattice.sites[site].name : ""});
  }
  add_links(lattice, shown, patch);
  add_cell_edges(lattice, slant, patch);
  return patch;
}

}  // namespace lcse
