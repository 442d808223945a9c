// Cutting a lattice to a fixed size in some directions: ladders, tubes, slabs and clusters.
#pragma once

#include <optional>
#include <vector>

#include "model/lattice.hpp"

namespace lcse {

struct Extent {
  int cells = 1;
  bool periodic = false;  ///< whether bonds wrap around, or end at the edge
};

/// The lattice with one extent for each vector; directions without one stay infinite. Bonds that wrap onto one pair of
/// sites add up, and those that wrap onto one site, a constant energy, go. Bond i belongs to the cell `homes[i]`,
/// counted from its first site, and goes if that cell is beyond an open edge. Throws InputError without a place.
Lattice cut_to_extents(const Lattice& lattice, const std::vector<Cell>& homes,
                       const std::vector<std::optional<Extent>>& extents);

}  // namespace lcse
