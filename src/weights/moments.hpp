// The weights stage: the table of moments of connected bridgeless multigraphs, for any spin.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "graphs/skeleton.hpp"
#include "support/step.hpp"
#include "weights/scale.hpp"

namespace lcse {

/// A list of graphs that is too long to hold: each item visits some, and a graph may be visited many times.
struct GraphList {
  std::string name;  ///< identifies the list within a results file
  int order = 0;     ///< of the series that needs it
  std::size_t items = 0;
  std::function<void(std::size_t item, const GraphVisitor& visit)> visit;
};

class Moments {
 public:
  Moments(Runner& runner, const Scale& scale) : runner_(runner), scale_(scale) {}

  /// Computes the moments of these graphs that the table lacks.
  void require(const GraphList& graphs);

  /// The moment of a graph that was required, times the denominator of its order.
  [[nodiscard]] Integer operator()(Multigraph graph) const;

 private:
  using Keys = std::vector<std::string_view>;

  [[nodiscard]] std::string table_name(int marks) const;
  void note_if_missing(const Multigraph& contracted, const std::vector<const Table*>& noted, Table& rows) const;
  [[nodiscard]] Integer look_up(const Multigraph& contracted) const;
  void compute_spin_half(const Keys& keys, int order);
  [[nodiscard]] Integer sum_over_splittings(const Multigraph& graph) const;

  Runner& runner_;
  const Scale& scale_;
  Scale half_scale_{Spin{1}};
  std::vector<Integer> from_half_scale_;  // by order
  std::vector<const Table*> tables_;      // by the number of marked vertices, which carry spin S
};

/// The value of a row that must exist.
std::string_view stored_weight(const Table& table, const GraphKey& key);

}  // namespace lcse
