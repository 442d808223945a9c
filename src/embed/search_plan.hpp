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
  int above = -1;  ///< a level whose site must have a lower code, which breaks an automorphism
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

/// How many times fewer walks of 0, 1, ... sites there are when the lattice's symmetry is divided out, in sixteenths.
using SymmetryGains = std::array<std::int64_t, 5>;
SymmetryGains symmetry_gains(const Neighbourhood& lattice);

struct SearchPlan {
  /// With ends, the search starts at one of them.
  SearchPlan(const Target& target, int longest_path, const SymmetryGains& gains);

  Multigraph skeleton;
  std::vector<Level> levels;
  Tail tail = Tail::none;
  bool is_within_span;  ///< whether maps with a pair label of 0 may be left out
  /// The first levels are reduced by the lattice's symmetry, and the others by the automorphisms that fix these.
  int symmetric_levels = 0;
  Int128 broken_automorphisms = 1;
};

Int128 count_automorphisms(const Multigraph& skeleton);

}  // namespace lcse
