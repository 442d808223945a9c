#include "support/table.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <array>
#include <bit>

#include "support/error.hpp"

namespace lcse {
namespace {

constexpr std::uint64_t offset_mask = (std::uint64_t{1} << 40) - 1;

std::uint64_t hash_of(std::string_view key) { return XXH3_64bits(key.data(), key.size()); }

void append_field(std::string& log, std::string_view field) {
  std::size_t length = field.size();
  for (; length >= 128; length >>= 7) log += static_cast<char>(length | 128);
  log += static_cast<char>(length);
  log += field;
}

std::string_view take_field(std::string_view& rest) {
  std::size_t length = 0;
  for (int shift = 0; !rest.empty() && shift < 63; shift += 7) {
    const auto byte = static_cast<unsigned char>(rest.front());
    rest.remove_prefix(1);
    length |= static_cast<std::size_t>(byte & 127) << shift;
    if (byte >= 128) continue;
    if (length > rest.size()) break;
    const std::string_view field = rest.substr(0, length);
    rest.remove_prefix(length);
    return field;
  }
  throw Error("a table of intermediate results is malformed");
}

Table::Row row_at(std::string_view log, std::uint64_t offset) {
  log.remove_prefix(offset);
  return Table::take_row(log);
}

/// Calls visit(row, hash) for each row of a log, having asked for its slot a few rows ahead. A large index does not
/// fit in the cache, and this lets the misses overlap.
template <class Visitor>
void for_each_hashed(std::string_view log, const std::vector<std::uint64_t>& slots, Visitor visit) {
  std::array<std::pair<Table::Row, std::uint64_t>, 32> batch;
  while (!log.empty()) {
    std::size_t count = 0;
    for (; count < batch.size() && !log.empty(); ++count) {
      const Table::Row row = Table::take_row(log);
      batch[count] = {row, hash_of(row.key)};
      if (!slots.empty()) __builtin_prefetch(&slots[batch[count].second & (slots.size() - 1)]);
    }
    for (std::size_t i = 0; i < count; ++i) visit(batch[i].first, batch[i].second);
  }
}

}  // namespace

Table::Row Table::take_row(std::string_view& log) {
  const std::string_view key = take_field(log);
  return {key, take_field(log)};
}

void Table::append_row(std::string& log, Row row) {
  append_field(log, row.key);
  append_field(log, row.value);
}

void Table::reserve(std::size_t rows, std::size_t bytes) {
  log_.reserve(bytes);
  offsets_.reserve(rows);
  if (3 * rows > 2 * slots_.size()) grow(std::bit_ceil(3 * rows / 2 + 16));
}

std::size_t Table::slot_of(std::string_view key, std::uint64_t hash) const {
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t slot = hash & mask;; slot = (slot + 1) & mask) {
    const std::uint64_t entry = slots_[slot];
    if (entry == 0) return slot;
    if (((entry ^ hash) & ~offset_mask) == 0 && row_at(log_, (entry & offset_mask) - 1).key == key) return slot;
  }
}

void Table::grow(std::size_t slots) {
  slots_.assign(slots, 0);
  auto offset = offsets_.begin();
  for_each_hashed(log_, slots_, [&](Row row, std::uint64_t hash) {
    slots_[slot_of(row.key, hash)] = (hash & ~offset_mask) | (*offset++ + 1);
  });
}

bool Table::insert(std::string_view key, std::string_view value) { return insert_hashed({key, value}, hash_of(key)); }

bool Table::insert_hashed(Row row, std::uint64_t hash) {
  if (3 * offsets_.size() >= 2 * slots_.size()) grow(slots_.empty() ? 16 : 2 * slots_.size());
  std::uint64_t& entry = slots_[slot_of(row.key, hash)];
  if (entry != 0) return false;
  if (log_.size() >= offset_mask) throw Error("a table of intermediate results has passed 1 TiB; lower the order");
  entry = (hash & ~offset_mask) | (log_.size() + 1);
  offsets_.push_back(log_.size());
  append_row(log_, row);
  return true;
}

void Table::insert_log(std::string_view log) {
  for_each_hashed(log, slots_, [&](Row row, std::uint64_t hash) { insert_hashed(row, hash); });
}

std::optional<std::string_view> Table::find(std::string_view key) const {
  if (slots_.empty()) return std::nullopt;
  const std::uint64_t entry = slots_[slot_of(key, hash_of(key))];
  if (entry == 0) return std::nullopt;
  return row_at(log_, (entry & offset_mask) - 1).value;
}

Table::Row Table::operator[](std::size_t index) const { return row_at(log_, offsets_[index]); }

}  // namespace lcse
