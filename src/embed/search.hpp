// The search for the injective maps of a skeleton into the lattice, counted per cell.
#pragma once

#include <functional>

#include "embed/map_estimates.hpp"
#include "embed/patterns.hpp"

namespace lcse {

/// One of the equal shares into which a heavy search is cut.
struct Slice {
  std::uint32_t index = 0;
  std::uint32_t count = 1;
};

using PatternVisitor = std::function<void(const Pattern& pattern, std::uint64_t maps)>;

class Embedder {
 public:
  explicit Embedder(const Neighbourhood& lattice);

  [[nodiscard]] const Neighbourhood& lattice() const { return lattice_; }
  [[nodiscard]] int colours() const { return static_cast<int>(lattice_.adjacency().colours.size()); }
  [[nodiscard]] SearchPlan plan(const Target& target) const { return {target, lattice_.longest_path(), gains_}; }

  /// A quick test that rules out some of the skeletons which do not fit.
  [[nodiscard]] bool may_fit(const Multigraph& skeleton) const;
  [[nodiscard]] bool fits(const Multigraph& skeleton) const;

  [[nodiscard]] const MapEstimates& estimates() const { return estimates_; }

  /// Counts the maps by pattern; multiply by plan.broken_automorphisms to get all. A pattern may come repeatedly.
  /// A vertex's label is labels[its pair with the first vertex], or its site's orbit if `labels` is empty. Either must
  /// be unchanged by the lattice's symmetries.
  void count(const SearchPlan& plan, const PatternLayout& layout, std::span<const std::uint32_t> labels, Slice slice,
             const PatternVisitor& visit) const;

 private:
  const Neighbourhood& lattice_;
  SymmetryGains gains_;
  MapEstimates estimates_{lattice_, gains_};
};

}  // namespace lcse
