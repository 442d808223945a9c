// The weights stage: the tables of moments of connected bridgeless multigraphs, for any spin.
//
// Above spin 1/2, the marked vertices are split one after another (see vertex_splitting.hpp). The last has the highest
// degree and so by far the most partitions, which are therefore built one block at a time. With F_k the sum of the
// spin-1/2 moments over its partitions into k blocks,
//
//     M = sum over k of a_k F_k,     F_k = sum over the blocks that hold its first edge of F_(k-1) of the other edges.
//
// So each graph needs only graphs of a lower level: with fewer marks, or with one mark of lower degree.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "graphs/skeleton.hpp"
#include "support/step.hpp"
#include "weights/scale.hpp"

namespace lcse {

struct SplittingSteps;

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

  /// The same for moments that only `use` needs. Those of spin 1/2 are dropped when it returns, to save memory, and
  /// the list must not be required again.
  void require_briefly(const GraphList& graphs, const std::function<void()>& use);

  /// The moment of a graph that was required, times the denominator of its order.
  [[nodiscard]] Integer operator()(Multigraph graph) const;
  /// The same, but quicker, for one or more graphs of one order. It may contract them.
  void look_up_all(std::span<Multigraph> graphs, std::vector<Integer>& moments) const;

 private:
  using Keys = std::vector<std::string_view>;

  void open_tables();
  [[nodiscard]] std::string table_name(int level) const;
  [[nodiscard]] std::string scratch_name(const GraphList& graphs) const;
  SplittingSteps steps_for(const GraphList& graphs);
  void compute(int level, const Keys& keys, int order);

  [[nodiscard]] std::string_view stored(const GraphKey& key, int level) const;
  [[nodiscard]] std::string_view stored(const Multigraph& contracted) const;
  [[nodiscard]] Integer look_up(const Multigraph& contracted) const;
  [[nodiscard]] std::vector<Integer> sums_by_blocks(const Multigraph& graph) const;
  [[nodiscard]] Integer sum_over_splittings(const Multigraph& graph) const;

  Runner& runner_;
  const Scale& scale_;
  Scale half_scale_{Spin{1}};
  std::vector<std::vector<Integer>> block_factors_;  // by order: a_0 = 1, a_1, ..., times the ratio of the two scales
  std::vector<const Table*> tables_;                 // by level
  const Table* brief_ = nullptr;
};

/// The value of a row that must exist.
std::string_view stored_weight(const Table& table, const GraphKey& key);

}  // namespace lcse
