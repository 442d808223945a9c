// Symmetries of the coloured lattice, found from the kinds of its sites and bonds alone, so that rounded coordinates
// cannot mislead.
#pragma once

#include <vector>

#include "model/adjacency.hpp"

namespace lcse {

/// A symmetry up to a translation: where it takes each site of the cell and each dart.
struct Operation {
  std::vector<int> sites;
  std::vector<int> darts;

  auto operator<=>(const Operation&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

/// A group of true symmetries. For a huge cell or group it may be a subgroup, which costs only time.
struct Symmetry {
  explicit Symmetry(const Adjacency& adjacency);

  std::vector<Operation> generators;
  std::vector<Operation> group;
  std::vector<int> site_orbit;
  std::vector<int> orbit_sizes;
};

}  // namespace lcse
