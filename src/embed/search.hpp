// The search for the injective maps of a skeleton into the lattice, counted per cell.
#pragma once

#include <functional>

#include "embed/patterns.hpp"
#include "embed/search_plan.hpp"

namespace lcse {

/// One of the equal shares into which a heavy search is cut.
struct Slice {
  std::uint32_t index = 0;
  std::uint32_t count = 1;
};

using PatternVisitor = std::function<void(const Pattern& pattern, std::uint64_t maps)>;

class Embedder {
 public:
  explicit Embedder(const Neighbourhood& lattice) : lattice_(lattice), gains_(symmetry_gains(lattice)) {}

  [[nodiscard]] const Neighbourhood& lattice() const { return lattice_; }
  [[nodiscard]] SearchPlan plan(const Multigraph& skeleton, Ends ends) const {
    return {skeleton, ends, lattice_.longest_path(), gains_};
  }

  [[nodiscard]] bool fits(const Multigraph& skeleton) const;

  /// A guess at the number of maps that a search visits, from the size of the skeleton.
  [[nodiscard]] std::uint64_t effort(const Multigraph& skeleton) const;

  /// Counts the maps by pattern, one for each set of plan.broken_automorphisms. A pattern may be reported repeatedly.
  /// A vertex's label is labels[its pair with the first vertex], or its site's orbit if `labels` is empty. Either must
  /// be unchanged by the lattice's symmetries.
  void count(const SearchPlan& plan, const PatternLayout& layout, std::span<const std::uint32_t> labels, Slice slice,
             const PatternVisitor& visit) const;

 private:
  const Neighbourhood& lattice_;
  SymmetryGains gains_;
};

}  // namespace lcse
