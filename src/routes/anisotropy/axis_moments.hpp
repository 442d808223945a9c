// The moment of an AxisGraph: the normalised trace of its operators, averaged over their orderings, for any spins.
//
// A graph of spins 1/2 goes straight to the Pauli kernel. Higher spins are split as in weights/vertex_splitting.hpp,
// one block at a time, and the graphs on the way are kept in tables. Their level is half the number of ends on vertices
// that are still to be split.
//
// Only differences of imaginary time matter, so a moment is the product of those of the bridgeless parts, with a leg
// at each end of a bridge. Time reversal makes it 0 if a part is left with a single leg.
#pragma once

#include <functional>
#include <span>

#include "routes/anisotropy/axis_graph.hpp"
#include "routes/anisotropy/interactions.hpp"
#include "support/step.hpp"

namespace lcse {

/// All graphs are connected and bridgeless, have no leg or two, and at each vertex axes that multiply to 1.
class AxisMoments {
 public:
  using Visitor = std::function<void(std::span<const AxisGraph> graphs)>;
  /// Visits the graphs of a range of items.
  using List = std::function<void(std::size_t begin, std::size_t end, const Visitor& visit)>;

  AxisMoments(Runner& runner, const Interactions& interactions) : runner_(runner), interactions_(interactions) {}

  /// Fills the tables with what these graphs need. `name` identifies the list within a results file.
  void require(const std::string& name, int order, std::size_t items, const List& list);

  /// The moments of graphs that were required, times Interactions::denominators. They share the lanes of the kernel,
  /// so pass many at once. Any thread may call.
  [[nodiscard]] std::vector<Integer> operator()(std::span<const AxisGraph> graphs) const;

 private:
  [[nodiscard]] Integer stored(const AxisGraph& normalised) const;
  void compute(int level, int order, const std::vector<std::string_view>& keys);

  Runner& runner_;
  const Interactions& interactions_;
  std::vector<const Table*> tables_;  // by level
};

}  // namespace lcse
