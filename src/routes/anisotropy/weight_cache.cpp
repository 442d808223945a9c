#include "routes/anisotropy/weight_cache.hpp"

#include <functional>
#include <string>
#include <utility>

namespace lcse {

WeightCache::Shard& WeightCache::shard_of(const AxisKey& key) const {
  return shards_[std::hash<std::string_view>()(key.bytes()) % shard_count];
}

std::optional<Integer> WeightCache::find(const AxisGraph& graph) const {
  const AxisKey key = graph.key();
  Shard& shard = shard_of(key);
  const std::scoped_lock lock(shard.mutex);
  std::optional<std::string_view> bytes = shard.by_rank[graph.rank()].find(key.bytes());
  if (!bytes) return std::nullopt;
  return Integer::take_from(*bytes);
}

void WeightCache::insert(const AxisGraph& graph, const Integer& weight) {
  const AxisKey key = graph.key();
  std::string value;
  weight.append_to(value);
  Shard& shard = shard_of(key);
  const std::scoped_lock lock(shard.mutex);
  for (auto table = shard.by_rank.rbegin(); shard.bytes > bytes_per_shard; ++table) {
    shard.bytes -= std::exchange(*table, {}).memory();
  }
  Table& table = shard.by_rank[graph.rank()];
  shard.bytes -= table.memory();
  if (graph.rank() == passing_ && table.memory() > bytes_per_shard / 16) table = {};
  table.insert(key.bytes(), value);
  shard.bytes += table.memory();
}

}  // namespace lcse
