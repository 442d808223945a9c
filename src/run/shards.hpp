// Rows that many threads merge at once. Each key belongs to one shard, by its hash, and each shard has its own lock.
#pragma once

#include <array>
#include <functional>
#include <mutex>
#include <vector>

#include "support/table.hpp"

namespace lcse {

template <class Shard>
class Shards {
 public:
  /// Calls visit(shard, row) for each row of a log, with that shard locked. Any thread may call.
  template <class Visitor>
  void merge(std::string_view log, Visitor visit) {
    std::array<std::vector<Table::Row>, count> rows;
    while (!log.empty()) {
      const Table::Row row = Table::take_row(log);
      rows[std::hash<std::string_view>()(row.key) % count].push_back(row);
    }
    // A shard that another thread has is put off until the second round.
    for (const bool waits : {false, true}) {
      for (std::size_t index = 0; index < count; ++index) {
        if (rows[index].empty()) continue;
        std::unique_lock lock(mutexes_[index], std::defer_lock);
        if (waits) lock.lock();
        if (!waits && !lock.try_lock()) continue;
        for (const Table::Row row : rows[index]) visit(shards_[index], row);
        rows[index].clear();
      }
    }
  }

  /// Only while nobody merges.
  auto begin() { return shards_.begin(); }
  auto end() { return shards_.end(); }

 private:
  static constexpr std::size_t count = 64;

  std::array<Shard, count> shards_;
  std::array<std::mutex, count> mutexes_;
};

}  // namespace lcse
