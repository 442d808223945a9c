#include "formats/lattice/bond_list.hpp"

#include <fmt/format.h>

#include "formats/text/input.hpp"
#include "support/limits.hpp"

namespace lcse {

void BondList::add(int from, int to, const Cell& cell, const Strength& strength, const Setting& place) {
  const auto [number, fresh] = numbers_.emplace(strength.name, static_cast<int>(lattice_.couplings.size()));
  if (fresh) lattice_.couplings.push_back(strength.name);  // if a matrix has the name too, `finish` merges them
  append({from, to, cell, number->second, strength.ratio}, place);
}

void BondList::add(int from, int to, const Cell& cell, const Matrix& matrix, const Setting& place) {
  append({from, to, cell, 0, 1, matrix}, place);
}

void BondList::finish() { assign_couplings(lattice_, scaled_couplings(lattice_, 1)); }

void BondList::append(Bond bond, const Setting& place) {
  if (lattice_.bonds.size() == limits::bonds) {
    place.fail(fmt::format("past the limit of {} bonds in a cell; use a smaller cell", limits::bonds));
  }
  if (is_loop(bond)) {
    place.fail(fmt::format("this bond joins site {} to itself; let it end on another site, or in another cell",
                           in_quotes(lattice_.sites[bond.from].name)));
  }
  const auto [first, fresh] =
      listed_.emplace(std::pair(key_of(bond), parallel_ == Parallel::allowed ? bond.coupling : 0),
                      Listing{lattice_.bonds.size(), place.line});
  if (!fresh) {
    const Bond& other = lattice_.bonds[first->second.bond];
    const bool turned = other.from != bond.from || other.cell != bond.cell;
    place.fail(fmt::format("this bond is listed twice: it is the bond of line {}{}; list each bond once{}",
                           first->second.line, turned ? " reversed" : "", turned ? ", in one direction only" : ""));
  }
  lattice_.bonds.push_back(std::move(bond));
}

}  // namespace lcse
