// Where a row goes in the index depends only on the rows before it. That is what lets processes fill one index without
// locks: each takes an entry for a row that it has not reached yet as a free slot, which for it that slot still is.
#include "support/table.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <bit>
#include <iterator>
#include <mutex>

#include "support/error.hpp"
#include "support/varint.hpp"

namespace lcse {
namespace {

constexpr std::uint64_t offset_mask = Pages::largest - 1;
constexpr std::size_t rows_per_offset = 4;

std::uint64_t hash_of(std::string_view key) { return XXH3_64bits(key.data(), key.size()); }

std::uint64_t entry_for(std::uint64_t hash, std::uint64_t offset) { return (hash & ~offset_mask) | (offset + 1); }

/// Beyond any log for a free slot.
std::uint64_t offset_in(std::uint64_t entry) { return (entry & offset_mask) - 1; }

template <class Output>
Output write_row(Output output, Table::Row row) {
  output = std::copy(row.key.begin(), row.key.end(), write_varint(output, row.key.size()));
  return std::copy(row.value.begin(), row.value.end(), write_varint(output, row.value.size()));
}

[[noreturn]] void throw_malformed() { throw Error("a table of intermediate results is malformed"); }

inline std::string_view take_field(std::string_view& rest) {
  const std::uint64_t length = take_varint(rest).value_or(UINT64_MAX);
  if (length > rest.size()) throw_malformed();
  const std::string_view field(rest.data(), length);
  rest.remove_prefix(length);
  return field;
}

Table::Row row_at(std::string_view log, std::uint64_t offset) {
  log.remove_prefix(offset);
  return Table::take_row(log);
}

/// An index is at most three quarters full.
std::size_t index_bytes(std::size_t rows) { return 8 * std::bit_ceil(std::max<std::size_t>(16, (4 * rows + 2) / 3)); }

}  // namespace

Table::Row Table::take_row(std::string_view& log) {
  const std::string_view key = take_field(log);
  return {key, take_field(log)};
}

void Table::append_row(std::string& log, Row row) { write_row(std::back_inserter(log), row); }

/// Calls visit(row, hash, offset) for each row of a log, having asked for its slot a few rows ahead. A large index does
/// not fit in the cache, and this lets the misses overlap.
template <class Visitor>
void Table::for_each_hashed(std::string_view log, Visitor visit) const {
  struct Hashed {
    Row row;
    std::uint64_t hash;
    std::uint64_t offset;
  };
  std::array<Hashed, 32> batch;
  for (std::string_view rest = log; !rest.empty();) {
    std::size_t count = 0;
    for (; count < batch.size() && !rest.empty(); ++count) {
      const std::uint64_t offset = log.size() - rest.size();
      const Row row = take_row(rest);
      batch[count] = {row, hash_of(row.key), offset};
      __builtin_prefetch(&slots()[batch[count].hash & (slots_.size() / 8 - 1)]);
    }
    for (std::size_t i = 0; i < count; ++i) visit(batch[i].row, batch[i].hash, batch[i].offset);
  }
}

/// The slot of the key among the rows before the offset `end`, or else the one that it would take.
std::uint64_t& Table::slot_of(std::string_view key, std::uint64_t hash, std::uint64_t end) const {
  const std::size_t mask = slots_.size() / 8 - 1;
  for (std::size_t slot = hash & mask;; slot = (slot + 1) & mask) {
    const std::uint64_t entry = __atomic_load_n(&slots()[slot], __ATOMIC_RELAXED);
    if (offset_in(entry) >= end) return slots()[slot];
    if (((entry ^ hash) & ~offset_mask) == 0 && row_at(log(), offset_in(entry)).key == key) return slots()[slot];
  }
}

/// Has the index cover the whole log, with room for `rows`.
void Table::update_index(std::size_t rows) const {
  std::size_t start = indexed_;
  if (const std::size_t bytes = index_bytes(std::max(rows, rows_)); bytes > slots_.size()) {
    slots_ = {};
    __atomic_store_n(&indexed_, start = 0, __ATOMIC_RELAXED);
    const int block = std::max(1, std::countr_zero(bytes) - 9);  // small ones are not shared
    slots_ = Pages(bytes, place_ + block * Pages::largest);
  }
  for_each_hashed(log().substr(start), [&](Row row, std::uint64_t hash, std::uint64_t offset) {
    __atomic_store_n(&slot_of(row.key, hash, start + offset), entry_for(hash, start + offset), __ATOMIC_RELAXED);
  });
  __atomic_store_n(&indexed_, log_size_, __ATOMIC_RELEASE);
}

void Table::reserve(std::size_t rows) {
  if (indexed_ != log_size_ || 32 * std::max<std::size_t>(rows, 1) > 3 * slots_.size()) update_index(rows);
}

void Table::drop_index() {
  slots_ = {};
  indexed_ = 0;
}

void Table::make_room(std::size_t bytes) {
  const std::size_t needed = log_size_ + bytes;
  if (needed <= log_.size()) return;
  if (needed >= offset_mask) throw Error("a table of intermediate results has passed 1 TiB; lower the order");
  log_.grow(std::clamp<std::size_t>(log_.size() + log_.size() / 2 + 64, needed, offset_mask), log_size_);
}

void Table::count_row(std::uint64_t offset) {
  if (rows_ % rows_per_offset == 0) offsets_.push_back(offset);
  ++rows_;
}

bool Table::insert(std::string_view key, std::string_view value) {
  reserve(rows_);
  return insert_hashed({key, value}, hash_of(key));
}

bool Table::insert_hashed(Row row, std::uint64_t hash) {
  std::uint64_t& slot = slot_of(row.key, hash, log_size_);
  if (offset_in(__atomic_load_n(&slot, __ATOMIC_RELAXED)) < log_size_) return false;
  make_room(row.key.size() + row.value.size() + 2 * longest_varint);
  count_row(log_size_);
  __atomic_store_n(&slot, entry_for(hash, log_size_), __ATOMIC_RELAXED);
  indexed_ = log_size_ = write_row(log_.data() + log_size_, row) - log_.data();
  reserve(rows_);
  return true;
}

void Table::insert_log(std::string_view log) {
  reserve(rows_);
  for_each_hashed(log, [&](Row row, std::uint64_t hash, std::uint64_t /*offset*/) { insert_hashed(row, hash); });
}

void Table::extend_log(std::size_t bytes, const std::function<void(char* end)>& write) {
  make_room(bytes);
  write(log_.data() + log_size_);
  for (std::string_view rest(log_.data() + log_size_, bytes); !rest.empty(); log_size_ = rest.data() - log_.data()) {
    take_row(rest);
    count_row(log_size_);
  }
}

std::optional<std::string_view> Table::find(std::string_view key) const {
  if (empty()) return std::nullopt;
  if (__atomic_load_n(&indexed_, __ATOMIC_ACQUIRE) != log_size_) {
    static std::mutex indexing;
    const std::lock_guard guard(indexing);
    if (indexed_ != log_size_) update_index(rows_);
  }
  const std::uint64_t offset = offset_in(__atomic_load_n(&slot_of(key, hash_of(key), log_size_), __ATOMIC_RELAXED));
  if (offset >= log_size_) return std::nullopt;
  return row_at(log(), offset).value;
}

Table::Row Table::operator[](std::size_t index) const {
  std::string_view rest = log().substr(offsets_[index / rows_per_offset]);
  for (std::size_t skipped = 0; skipped < index % rows_per_offset; ++skipped) take_row(rest);
  return take_row(rest);
}

}  // namespace lcse
