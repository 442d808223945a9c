// How to search for the maps of one skeleton into the lattice: the order of its vertices, and what prunes each step.
#pragma once

#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "algebra/integer.hpp"
#include "embed/neighbourhood.hpp"
#include "graphs/multigraph.hpp"

namespace lcse {

/// Two distinguished vertices of a skeleton, whose displacement matters.
using Ends = std::optional<std::pair<int, int>>;

/// What a search looks for.
struct Target {
  const Multigraph& skeleton;
  Ends ends = std::nullopt;
  int span = max_vertices;  ///< maps that put the ends farther apart may be left out
  bool symmetric = true;    ///< whether maps that differ by an automorphism count the same
};

/// One vertex is placed at each level. It goes on a neighbour of its parent, which lies at an earlier level.
struct Level {
  struct Check {
    int level;
    int distance;  ///< the most that the two vertices may lie apart
    int edge;      ///< that joins them, if the distance is 1
  };

  int vertex = 0;
  int parent = 0;
  int edge = 0;
  /// An earlier level whose site must have a lower code, or -1. Of the two maps that differ by swapping two like
  /// vertices, such as the leaves of a path a-b-c, the search then visits one.
  int above = -1;
  std::vector<Check> checks;
};

/// The last levels are filled together from the table of paths.
enum class Tail : std::uint8_t {
  none,
  short_ear,  ///< one vertex between two earlier ones
  long_ear,   ///< two
  pendant,    ///< two that end in a leaf
};

constexpr int tail_levels(Tail tail) { return tail == Tail::none ? 0 : tail == Tail::short_ear ? 1 : 2; }

/// What the lattice's symmetry saves on walks through 0, 1, ... sites, in sixteenths. A walk through two sites of the
/// square lattice has four directions that are all alike, so the gain is 4 * 16.
using SymmetryGains = std::array<std::int64_t, 5>;
SymmetryGains symmetry_gains(const Neighbourhood& lattice);

struct SearchPlan {
  /// With ends, the search starts at one of them.
  SearchPlan(const Target& target, int longest_path, const SymmetryGains& gains);

  Multigraph skeleton;
  std::vector<Level> levels;
  Tail tail = Tail::none;
  bool is_within_span;  ///< whether maps with a pair label of 0 may be left out
  /// On so many first levels, one site stands for all that the lattice's symmetry takes it to.
  int symmetric_levels = 0;
  /// Each map found stands for so many, which differ by automorphisms of the skeleton that fix those first levels.
  Int128 broken_automorphisms = 1;
};

Int128 count_automorphisms(const Multigraph& skeleton);

}  // namespace lcse
