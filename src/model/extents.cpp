#include "model/extents.hpp"

#include <fmt/format.h>

#include <map>

#include "model/couplings.hpp"
#include "model/geometry.hpp"
#include "model/terms.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"

namespace lcse {
namespace {

using Extents = std::vector<std::optional<Extent>>;

/// The old cells that make up the new one, each with the number of its first site.
std::map<Cell, int> copies_of_cell(const Lattice& lattice, const Extents& extents) {
  const Cell low(extents.size(), 0);
  Cell high;
  double count = 1;
  for (const auto& extent : extents) {
    high.push_back(extent ? extent->cells - 1 : 0);
    count *= high.back() + 1;
  }
  if (count * lattice.sites.size() > limits::sites || count * lattice.bonds.size() > limits::bonds) {
    throw InputError(
        fmt::format("the fixed extents put {:.0f} sites and {:.0f} bonds in a cell, past the limits of {} and "
                    "{}; make them smaller, or leave them unset for an infinite lattice",
                    count * lattice.sites.size(), count * lattice.bonds.size(), limits::sites, limits::bonds));
  }
  std::map<Cell, int> copies;
  Cell cell = low;
  do {
    copies.emplace(cell, static_cast<int>(copies.size() * lattice.sites.size()));
  } while (next_cell(cell, low, high));
  return copies;
}

/// The copy of a bond that starts in the old cell `start`; nothing if it crosses an open edge or closes on itself.
std::optional<Bond> copy_of_bond(const Bond& bond, const Cell& home, const Cell& start, const Extents& extents,
                                 const std::map<Cell, int>& copies) {
  Cell end = start;
  Cell offset;
  for (std::size_t i = 0; i < extents.size(); ++i) {
    if (const auto& extent = extents[i]) {
      const int unwrapped = start[i] + bond.cell[i];
      end[i] = (unwrapped % extent->cells + extent->cells) % extent->cells;
      const bool at_home = start[i] + home[i] >= 0 && start[i] + home[i] < extent->cells;
      if ((end[i] != unwrapped || !at_home) && !extent->periodic) return std::nullopt;
    } else {
      offset.push_back(bond.cell[i]);
    }
  }
  const Bond copy{copies.at(start) + bond.from, copies.at(end) + bond.to, offset, bond.coupling, bond.ratio};
  return is_loop(copy) ? std::nullopt : std::optional(copy);
}

void copy_sites(const Lattice& lattice, const Extents& extents, const std::map<Cell, int>& copies, Lattice& cut) {
  cut.sites.resize(copies.size() * lattice.sites.size());
  for (const auto& [cell, first] : copies) {
    std::string suffix;
    for (std::size_t i = 0; i < extents.size(); ++i) suffix += extents[i] ? fmt::format("_{}", cell[i]) : "";
    for (int site = 0; site < std::ssize(lattice.sites); ++site) {
      cut.sites[first + site] = {lattice.sites[site].name + suffix, position_of(lattice, site, cell)};
    }
  }
}

}  // namespace

Lattice cut_to_extents(const Lattice& lattice, const std::vector<Cell>& homes, const Extents& extents) {
  const std::map<Cell, int> copies = copies_of_cell(lattice, extents);
  Lattice cut;
  for (std::size_t i = 0; i < extents.size(); ++i) {
    if (!extents[i]) cut.vectors.push_back(lattice.vectors[i]);
  }
  copy_sites(lattice, extents, copies, cut);
  for (const auto& [start, first] : copies) {
    for (std::size_t i = 0; i < lattice.bonds.size(); ++i) {
      if (const auto copy = copy_of_bond(lattice.bonds[i], homes[i], start, extents, copies))
        cut.bonds.push_back(*copy);
    }
  }
  cut.couplings = lattice.couplings;
  merge_parallel_bonds(cut);
  return cut;
}

}  // namespace lcse
