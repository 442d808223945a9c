// A guess at the number of maps of a skeleton, for planning. It is made in integers, so all machines plan alike.
//
// Each vertex multiplies the maps by the number of ways to continue a walk, and each cycle by the chance that a walk of
// its length closes. Both are read off the lattice's short paths, and the chance falls as 1 / length^2 from there.
#pragma once

#include "embed/search_plan.hpp"

namespace lcse {

class MapEstimates {
 public:
  MapEstimates(const Neighbourhood& lattice, const SymmetryGains& gains);

  /// The maps that a search visits if it makes no use of automorphisms. At most 2^62.
  [[nodiscard]] std::uint64_t operator()(const Multigraph& skeleton) const;
  /// Of two vertices this many edges apart, the chance in 1024ths that they land within `span` bonds of each other.
  [[nodiscard]] std::uint64_t within(int distance, int span) const;
  /// Roughly, the orbits of pairs of sites within this distance.
  [[nodiscard]] std::uint64_t separations(int span) const { return pairs_[span] / operations_ + 1; }

 private:
  [[nodiscard]] std::uint64_t closing(int length) const;

  std::uint64_t operations_;
  std::vector<std::uint64_t> pairs_;  // within each distance
  PerVertex<UInt128> trees_{};        // by the number of vertices
  std::uint64_t triangles_;           // chances, in 1024ths
  std::uint64_t squares_;
};

}  // namespace lcse
