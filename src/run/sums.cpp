#include "run/sums.hpp"

#include <cstring>
#include <utility>

namespace lcse {

void Sums::add_to(Integer Total::*part, std::string_view log) {
  shards_.merge(log, [&](Shard& shard, Table::Row row) {
    std::size_t number = shard.totals.size();
    if (const std::optional<std::string_view> known = shard.keys.find(row.key)) {
      std::memcpy(&number, known->data(), sizeof(number));
    } else {
      shard.keys.insert(row.key, {reinterpret_cast<const char*>(&number), sizeof(number)});
      shard.totals.emplace_back();
    }
    shard.totals[number].*part += Integer::take_from(row.value);
  });
}

std::string Sums::take_unsaved() {
  std::string log;
  std::string value;
  for (Shard& shard : shards_) {
    for (std::size_t number = 0; number < shard.totals.size(); ++number) {
      Total& total = shard.totals[number];
      if (total.unsaved.is_zero() && number < shard.saved_keys) continue;
      value.clear();
      total.unsaved.append_to(value);
      Table::append_row(log, {shard.keys[number].key, value});
      total.saved += std::exchange(total.unsaved, {});
    }
    shard.saved_keys = shard.totals.size();
  }
  return log;
}

void Sums::write_totals(Table& table) {
  std::string value;
  for (const Shard& shard : shards_) {
    std::string_view keys = shard.keys.log();
    std::string log;
    for (const Total& parts : shard.totals) {
      Integer total = parts.unsaved;
      total += parts.saved;
      value.clear();
      total.append_to(value);
      Table::append_row(log, {Table::take_row(keys).key, value});
    }
    table.append_log(log);
  }
}

std::size_t Sums::memory() {
  std::size_t bytes = 0;
  for (const Shard& shard : shards_) bytes += shard.keys.memory() + shard.totals.size() * sizeof(Total);
  return bytes;
}

}  // namespace lcse
