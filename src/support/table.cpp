// Rows can enter the index in any order and any number of times. So all threads that need it, of all processes that
// have it in common, fill it together, a batch of rows at a time, and none ever waits for another.
#include "support/table.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <bit>
#include <mutex>

#include "support/error.hpp"
#include "support/varint.hpp"

namespace lcse {
namespace {

constexpr std::uint64_t offset_mask = Pages::largest - 1;
constexpr std::size_t rows_per_offset = 4;
constexpr std::size_t rows_per_batch = 1024;

std::uint64_t hash_of(std::string_view key) { return XXH3_64bits(key.data(), key.size()); }

std::uint64_t entry_for(std::uint64_t hash, std::uint64_t offset) { return (hash & ~offset_mask) | (offset + 1); }

/// Beyond any log for a free slot.
std::uint64_t offset_in(std::uint64_t entry) { return (entry & offset_mask) - 1; }

char* write_row(char* output, Table::Row row) {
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
std::size_t slots_for(std::size_t rows) { return std::bit_ceil(std::max<std::size_t>(16, (4 * rows + 2) / 3)); }

/// Raises a number that others may be raising too, and says whether it was lower.
bool raise_to(std::uint64_t& number, std::uint64_t value) {
  for (std::uint64_t seen = __atomic_load_n(&number, __ATOMIC_RELAXED); seen < value;) {
    if (__atomic_compare_exchange_n(&number, &seen, value, false, __ATOMIC_ACQ_REL, __ATOMIC_RELAXED)) return true;
  }
  return false;
}

}  // namespace

Table::Row Table::take_row(std::string_view& log) {
  const std::string_view key = take_field(log);
  return {key, take_field(log)};
}

void Table::append_row(std::string& log, Row row) {
  const std::size_t size = log.size();
  log.resize(size + row.key.size() + row.value.size() + 2 * longest_varint);
  log.resize(write_row(log.data() + size, row) - log.data());
}

/// Whether an entry is for one of this process's rows, and its key may have that hash.
inline bool Table::may_hold(std::uint64_t entry, std::uint64_t hash) const {
  return ((entry ^ hash) & ~offset_mask) == 0 && offset_in(entry) < log_size_;
}

/// Calls visit(row, hash, offset) for each row of a log, having asked for its slot and its likely twin a few rows
/// ahead. A large index does not fit in the cache, and this lets the misses overlap.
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
      __builtin_prefetch(&slots()[batch[count].hash & (slot_count_ - 1)]);
    }
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint64_t entry = __atomic_load_n(&slots()[batch[i].hash & (slot_count_ - 1)], __ATOMIC_RELAXED);
      if (may_hold(entry, batch[i].hash)) __builtin_prefetch(log_.data() + offset_in(entry));
    }
    for (std::size_t i = 0; i < count; ++i) visit(batch[i].row, batch[i].hash, batch[i].offset);
  }
}

/// The slot of the key, or else the free one that it would take. Rows that only others have yet are passed over.
std::uint64_t& Table::slot_of(std::string_view key, std::uint64_t hash) const {
  for (std::size_t slot = hash;; ++slot) {
    std::uint64_t& place = slots()[slot & (slot_count_ - 1)];
    const std::uint64_t entry = __atomic_load_n(&place, __ATOMIC_RELAXED);
    if (entry == 0) return place;
    if (may_hold(entry, hash) && row_at(log(), offset_in(entry)).key == key) return place;
  }
}

/// Enters the rows [begin, end), unless they are there.
void Table::index_rows(std::size_t begin, std::size_t end) const {
  const std::uint64_t start = offset_of(begin);
  for_each_hashed(log().substr(start, offset_of(end) - start), [&](Row /*row*/, std::uint64_t hash, std::uint64_t at) {
    const std::uint64_t entry = entry_for(hash, start + at);
    for (std::size_t slot = hash;; ++slot) {
      std::uint64_t* place = &slots()[slot & (slot_count_ - 1)];
      std::uint64_t seen = 0;
      if (__atomic_compare_exchange_n(place, &seen, entry, false, __ATOMIC_RELAXED, __ATOMIC_RELAXED)) return;
      if (seen == entry) return;
    }
  });
}

/// Makes an empty index if the present one has no room for `rows`. Returns the number of rows known to be in it.
std::size_t Table::size_index(std::size_t rows) const {
  if (const std::size_t count = slots_for(std::max(rows, rows_)); count > slot_count_) {
    slots_ = {};
    slot_count_ = 0;
    __atomic_store_n(&indexed_, 0, __ATOMIC_RELAXED);
    const int block = std::max(1, std::countr_zero(count) - 6);  // small ones are not shared
    slots_ = Pages(8 * (count + 2 * (count / rows_per_batch + 1)), place_ + block * Pages::largest);
    slot_count_ = count;
  }
  return __atomic_load_n(&indexed_, __ATOMIC_ACQUIRE);
}

/// Enters the rows from `first` on: the batches that nobody has begun, and then those that others have not finished.
void Table::fill_index(std::size_t first) const {
  for (const bool all : {false, true}) {
    for (std::size_t batch = first / rows_per_batch; batch * rows_per_batch < rows_; ++batch) {
      std::uint64_t& begun = slots()[slot_count_ + 2 * batch];
      std::uint64_t& finished = slots()[slot_count_ + 2 * batch + 1];
      const std::size_t end = std::min(rows_, (batch + 1) * rows_per_batch);
      if (__atomic_load_n(&finished, __ATOMIC_ACQUIRE) >= end || !(all || raise_to(begun, end))) continue;
      index_rows(std::max(first, batch * rows_per_batch), end);
      raise_to(finished, end);
    }
  }
  __atomic_store_n(&indexed_, rows_, __ATOMIC_RELEASE);
}

void Table::build_index() const {
  if (__atomic_load_n(&indexed_, __ATOMIC_ACQUIRE) == rows_) return;
  static std::mutex sizing;
  std::unique_lock lock(sizing);
  const std::size_t first = size_index(rows_);
  lock.unlock();
  fill_index(first);
}

void Table::reserve(std::size_t rows) {
  if (indexed_ != rows_ || 4 * std::max<std::size_t>(rows, 1) > 3 * slot_count_) fill_index(size_index(rows));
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
  std::uint64_t& slot = slot_of(row.key, hash);
  if (__atomic_load_n(&slot, __ATOMIC_RELAXED) != 0) return false;
  make_room(row.key.size() + row.value.size() + 2 * longest_varint);
  count_row(log_size_);
  __atomic_store_n(&slot, entry_for(hash, log_size_), __ATOMIC_RELAXED);
  log_size_ = write_row(log_.data() + log_size_, row) - log_.data();
  indexed_ = rows_;
  reserve(rows_);
  return true;
}

void Table::insert_log(std::string_view log) {
  reserve(rows_);
  for_each_hashed(log, [&](Row row, std::uint64_t hash, std::uint64_t /*offset*/) { insert_hashed(row, hash); });
}

void Table::append_log(std::string_view log) {
  extend_log(log.size(), [&](char* end) { std::ranges::copy(log, end); });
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
  if (__atomic_load_n(&indexed_, __ATOMIC_ACQUIRE) != rows_) build_index();
  // A slot that was free may have been taken since, but only for a row that this process does not have yet.
  const std::uint64_t offset = offset_in(__atomic_load_n(&slot_of(key, hash_of(key)), __ATOMIC_RELAXED));
  if (offset >= log_size_) return std::nullopt;
  return row_at(log(), offset).value;
}

void Table::prefetch_slot(std::string_view key) const {
  if (empty() || __atomic_load_n(&indexed_, __ATOMIC_ACQUIRE) != rows_) return;
  __builtin_prefetch(&slots()[hash_of(key) & (slot_count_ - 1)]);
}

void Table::prefetch_row(std::string_view key) const {
  if (empty() || __atomic_load_n(&indexed_, __ATOMIC_ACQUIRE) != rows_) return;
  // Most keys lie within three slots of their own.
  const std::uint64_t hash = hash_of(key);
  std::uint64_t found = 0;
  for (std::size_t slot = hash; slot != hash + 3; ++slot) {
    const std::uint64_t entry = __atomic_load_n(&slots()[slot & (slot_count_ - 1)], __ATOMIC_RELAXED);
    found |= entry & -static_cast<std::uint64_t>(((entry ^ hash) & ~offset_mask) == 0);
  }
  __builtin_prefetch(log_.data() + std::min<std::uint64_t>(offset_in(found), log_size_));
}

std::uint64_t Table::offset_of(std::size_t index) const {
  if (index == rows_) return log_size_;
  std::string_view rest = log().substr(offsets_[index / rows_per_offset]);
  for (std::size_t skipped = 0; skipped < index % rows_per_offset; ++skipped) take_row(rest);
  return log_size_ - rest.size();
}

Table::Row Table::operator[](std::size_t index) const { return row_at(log(), offset_of(index)); }

}  // namespace lcse
