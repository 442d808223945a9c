// The weights of the AxisGraphs that were met so far, for all threads of a process.
//
// A model uses few of all the ways to put axes on a multigraph, and which ones is known only as they turn up. So these
// weights are computed on demand and not stored in the results file. Forgetting one costs only time.
#pragma once

#include <mutex>
#include <optional>
#include <vector>

#include "algebra/integer.hpp"
#include "routes/anisotropy/axis_graph.hpp"
#include "support/table.hpp"

namespace lcse {

class WeightCache {
 public:
  /// Graphs of the rank `passing` are needed only for a short while, and get little room.
  explicit WeightCache(int passing = max_edges) : passing_(passing) {}

  /// The graphs must be normalised.
  [[nodiscard]] std::optional<Integer> find(const AxisGraph& graph) const;
  /// When the cache is full, the largest graphs make room: the smaller ones are needed more often.
  void insert(const AxisGraph& graph, const Integer& weight);

 private:
  static constexpr std::size_t shard_count = 256;
  static constexpr std::size_t bytes_per_shard = std::size_t{3} << 19;

  struct Shard {
    std::mutex mutex;
    std::array<Table, max_edges> by_rank;
    std::size_t bytes = 0;
  };

  [[nodiscard]] Shard& shard_of(const AxisKey& key) const;

  int passing_;
  mutable std::vector<Shard> shards_{shard_count};
};

}  // namespace lcse
