#include "routes/clusters/units.hpp"

#include <algorithm>
#include <optional>
#include <set>

namespace lcse {
namespace {

Cell opposite_cell(Cell cell) {
  for (int& step : cell) step = -step;
  return cell;
}

/// The same unit with its first site in the home cell.
ClusterUnit at_home(const std::set<PlacedSite>& sites) {
  ClusterUnit unit;
  for (const PlacedSite& site : sites) unit.push_back(shifted(site, opposite_cell(sites.begin()->first)));
  return unit;
}

std::set<PlacedSite> with_neighbours(const Adjacency& adjacency, const PlacedSite& site) {
  std::set<PlacedSite> around{site};
  for (int dart = adjacency.first[site.second]; dart < adjacency.first[site.second + 1]; ++dart) {
    around.insert(shifted({adjacency.darts[dart].cell, adjacency.darts[dart].to}, site.first));
  }
  return around;
}

/// The chosen bonds as dimers, and all other sites alone. Nothing if two of these bonds meet.
template <class IsChosen>
std::optional<std::vector<ClusterUnit>> pairs_and_singles(const Lattice& lattice, const IsChosen& is_chosen) {
  const Cell home(lattice.dimension());
  std::set<ClusterUnit> units;
  for (const Bond& bond : lattice.bonds) {
    if (is_chosen(bond)) units.insert(at_home({{home, bond.from}, {bond.cell, bond.to}}));
  }
  std::vector<int> uses(lattice.sites.size());
  for (const ClusterUnit& unit : units) {
    for (const PlacedSite& site : unit) {
      if (++uses[site.second] > 1) return std::nullopt;
    }
  }
  for (int site = 0; site < std::ssize(uses); ++site) {
    if (uses[site] == 0) units.insert({{home, site}});
  }
  return std::vector(units.begin(), units.end());
}

/// Dimers are the bonds of one coupling, or else those with one fixed ratio to it.
void add_dimers(const Lattice& lattice, std::vector<Tiling>& tilings) {
  std::set<std::pair<int, Rational>> kinds;
  for (const Bond& bond : lattice.bonds) kinds.emplace(bond.coupling, bond.ratio);
  for (const std::pair<int, Rational>& kind : kinds) {
    auto units = pairs_and_singles(lattice, [&](const Bond& bond) { return bond.coupling == kind.first; });
    if (!units) {
      units =
          pairs_and_singles(lattice, [&](const Bond& bond) { return std::pair(bond.coupling, bond.ratio) == kind; });
    }
    if (units && std::ranges::find(tilings, *units, &Tiling::units) == tilings.end()) {
      tilings.push_back({"dimers", kind.first, *units});
    }
  }
}

/// Each bond with the sites that touch both its ends. These must all touch each other, or two triangles share an edge.
std::optional<Tiling> corner_sharing(const Lattice& lattice, const Adjacency& adjacency) {
  constexpr std::size_t tetrahedron = 4;
  std::set<ClusterUnit> units;
  std::size_t largest = 0;
  for (const Bond& bond : lattice.bonds) {
    std::set<PlacedSite> unit;
    std::ranges::set_intersection(with_neighbours(adjacency, {Cell(lattice.dimension()), bond.from}),
                                  with_neighbours(adjacency, {bond.cell, bond.to}), std::inserter(unit, unit.end()));
    const auto touches_all = [&](const PlacedSite& site) {
      return std::ranges::includes(with_neighbours(adjacency, site), unit);
    };
    if (unit.size() > tetrahedron || !std::ranges::all_of(unit, touches_all)) return std::nullopt;
    largest = std::max(largest, unit.size());
    units.insert(at_home(unit));
  }
  if (largest < 3) return std::nullopt;
  return Tiling{largest == tetrahedron ? "tetrahedra" : "triangles", -1, {units.begin(), units.end()}, true};
}

}  // namespace

int Tiling::most_units(int sites) const {
  int largest = 1;
  for (const ClusterUnit& unit : units) largest = std::max(largest, static_cast<int>(unit.size()));
  return share_corners ? (sites - 1) / (largest - 1) : sites / largest;
}

Adjacency Tiling::contacts(const Lattice& lattice) const {
  // For each site of the home cell, the units that hold it: their cells and numbers.
  std::vector<std::vector<PlacedSite>> holders(lattice.sites.size());
  for (int unit = 0; unit < std::ssize(units); ++unit) {
    for (const auto& [cell, site] : units[unit]) holders[site].emplace_back(opposite_cell(cell), unit);
  }
  std::set<ClusterUnit> touching;
  const auto join = [&](int from, int to, const Cell& cell) {
    for (const PlacedSite& one : holders[from]) {
      for (const PlacedSite& other : holders[to]) touching.insert(at_home({one, shifted(other, cell)}));
    }
  };
  if (share_corners) {
    for (int site = 0; site < std::ssize(holders); ++site) join(site, site, Cell(lattice.dimension()));
  } else {
    for (const Bond& bond : lattice.bonds) join(bond.from, bond.to, bond.cell);
  }
  Lattice of_units{lattice.vectors, std::vector<Site>(units.size()), {"contact"}, {}};
  for (const ClusterUnit& pair : touching) {
    if (pair.size() == 2) of_units.bonds.push_back({pair[0].second, pair[1].second, pair[1].first});
  }
  return Adjacency(of_units);
}

std::vector<Tiling> tilings_of(const Lattice& lattice, const Adjacency& adjacency) {
  std::vector<Tiling> tilings{{"sites", -1, {}}};
  for (int site = 0; site < adjacency.sites(); ++site) tilings[0].units.push_back({{Cell(adjacency.dimension), site}});
  add_dimers(lattice, tilings);
  if (std::optional<Tiling> tiling = corner_sharing(lattice, adjacency)) tilings.push_back(std::move(*tiling));
  return tilings;
}

Tiling finite_pieces(const Adjacency& adjacency) {
  Tiling tiling{"whole", -1, {}};
  std::vector<bool> taken(adjacency.sites());
  for (int root = 0; root < adjacency.sites(); ++root) {
    if (taken[root]) continue;
    std::set<PlacedSite> piece{{Cell(adjacency.dimension), root}};
    for (std::size_t before = 0; before < piece.size();) {
      before = piece.size();
      for (const PlacedSite& site : std::set(piece)) piece.merge(with_neighbours(adjacency, site));
    }
    for (const PlacedSite& site : piece) taken[site.second] = true;
    tiling.units.push_back(at_home(piece));
  }
  return tiling;
}

}  // namespace lcse
