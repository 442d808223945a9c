#include "formats/lattice/hte10.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/lattice/bond_list.hpp"
#include "formats/lattice/text_lines.hpp"
#include "model/terms.hpp"
#include "support/limits.hpp"

namespace lcse {
namespace {

void drop_unused_directions(Lattice& lattice) {
  std::size_t dimension = 3;
  for (int axis = 2; axis >= 0; --axis) {
    if (std::ranges::any_of(lattice.bonds, [&](const Bond& bond) { return bond.cell[axis] != 0; })) continue;
    for (Bond& bond : lattice.bonds) bond.cell.erase(bond.cell.begin() + axis);
    --dimension;
  }
  for (std::size_t axis = 0; axis < dimension; ++axis) lattice.vectors.emplace_back(dimension, 0.0)[axis] = 1;
  for (Site& site : lattice.sites) site.position.assign(std::max<std::size_t>(dimension, 1), 0.0);
}

}  // namespace

LoadedLattice read_hte10_lattice(const std::string& text, const std::string& source) {
  LoadedLattice loaded;
  Lattice& lattice = loaded.lattice;
  BondList bonds(lattice, BondList::Parallel::allowed);
  TextLines lines(text, source);
  while (lines.next()) {
    if (lines.words().size() != 6) {
      lines.place().fail("a line of an HTE10 bond list has six whole numbers; give the coupling, two sites and a cell");
    }
    const int coupling = lines.word(0, "coupling").integer(0, limits::bonds);
    const int from = lines.word(1, "site").integer(0, limits::sites - 1);
    const int to = lines.word(2, "site").integer(0, limits::sites - 1);
    Cell cell(3);
    for (int i = 0; i < 3; ++i) cell[i] = lines.word(3 + i, "cell").integer(-limits::cell_offset, limits::cell_offset);
    while (std::ssize(lattice.sites) <= std::max(from, to))
      lattice.sites.push_back({std::to_string(lattice.sites.size()), {}});
    bonds.add(from, to, cell, Strength{fmt::format("J{}", coupling + 1)}, lines.place());
  }
  if (lattice.bonds.empty()) lines.place().fail("this file lists no bonds; check that it is the right one");
  bonds.finish();
  merge_parallel_bonds(lattice);
  drop_unused_directions(lattice);
  loaded.notes = {
      "Read as a bond list for HTE10: each bond once, as here, so nothing is converted. Its coupling 0 is J1.",
      "It has no positions, so the sites are put at the origin of a unit cube; only S(k) and lengths depend on that."};
  return loaded;
}

}  // namespace lcse
