// The graphs stage: the skeletons and bridgeless multigraphs that fit a lattice, order by order.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "graphs/skeleton.hpp"
#include "support/step.hpp"

namespace lcse {

/// Bridgeless multigraphs of one order. Each canonical key leads to the same graph in the labelling of its skeleton,
/// and the graphs of one skeleton are adjacent.
struct MultigraphList {
  const Table& graphs;
  std::string name;  ///< for the steps that run over the list: "12", or "12/above8" if it starts at 9 vertices
};

/// For the canonical key of a graph without marks. Its last edge ends at the highest vertex, in the top bits.
inline int vertices_of_key(std::string_view key) { return (key.back() >> 2) + 1; }

class Census {
 public:
  using FitsLattice = std::function<bool(const Multigraph& skeleton)>;

  Census(Runner& runner, Closure closure) : runner_(runner), closure_(closure) {}

  /// Finds the skeletons that first have weight at the next order.
  void advance(const FitsLattice& fits);

  /// The keys of all skeletons with weight at the present order, those with the most vertices first.
  [[nodiscard]] const std::vector<std::string_view>& skeletons() const { return skeletons_; }

  [[nodiscard]] Closure closure() const { return closure_; }
  [[nodiscard]] int order() const { return order_; }

  /// Those of the present order that have more vertices than `above`.
  MultigraphList multigraphs(int above = 0);

 private:
  [[nodiscard]] std::string name(const char* contents) const;

  Runner& runner_;
  Closure closure_;
  int order_ = 0;
  std::vector<std::string_view> skeletons_;
};

}  // namespace lcse
