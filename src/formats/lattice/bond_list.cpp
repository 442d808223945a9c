#include "formats/lattice/bond_list.hpp"

#include <fmt/core.h>

#include "formats/text/input.hpp"
#include "support/limits.hpp"

namespace lcse {

void BondList::add(int from, int to, const Cell& cell, const Strength& strength, const Setting& place) {
  if (lattice_.bonds.size() == limits::bonds) {
    place.fail(fmt::format("past the limit of {} bonds in a cell; use a smaller cell", limits::bonds));
  }
  const Bond bond{from, to, cell, static_cast<int>(strengths_.size())};
  if (is_loop(bond)) {
    place.fail(fmt::format("this bond joins site {} to itself; let it end on another site, or in another cell",
                           in_quotes(lattice_.sites[from].name)));
  }
  const auto [first, fresh] = listed_.emplace(key_of(bond), Listing{lattice_.bonds.size(), place.line});
  if (!fresh) {
    const Bond& other = lattice_.bonds[first->second.bond];
    const bool turned = other.from != from || other.cell != cell;
    place.fail(fmt::format("this bond is listed twice: it is the bond of line {}{}; list each bond once{}",
                           first->second.line, turned ? " reversed" : "", turned ? ", in one direction only" : ""));
  }
  strengths_.push_back(strength);
  lattice_.bonds.push_back(bond);
}

}  // namespace lcse
