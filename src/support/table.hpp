// The container for everything that a stage produces: an append-only map from byte strings to byte strings.
//
// The rows lie end to end in one log, each as (key length, key, value length, value) with lengths as varints.
// The log is what travels between ranks and what is stored, so a checkpoint needs only its new tail.
// A hash index finds a row by its key. Many tables are only ever read in sequence, so it is built on demand.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/pages.hpp"

namespace lcse {

/// Any number of threads may read a table while none changes it.
class Table {
 public:
  struct Row {
    std::string_view key;
    std::string_view value;
  };

  /// The span of a shared file that one table takes: a block for the log, and one for each size of the index.
  static constexpr std::uint64_t shared_span = 32 * Pages::largest;

  Table() = default;
  /// Processes that give the same place must add the same rows in the same order, each at its own pace. Then they
  /// have one copy between them, and each sees just the rows that it has added itself. Only the one that is ahead may
  /// insert; the others extend the log.
  explicit Table(SharedPlace place) : place_(place), log_(0, place) {}

  /// Reads the first row of a log and moves past it. Throws Error if the log is malformed.
  static Row take_row(std::string_view& log);
  static void append_row(std::string& log, Row row);

  /// Makes room in the index for this many rows in all.
  void reserve(std::size_t rows);
  /// Adds a row unless its key is there already, and says whether it did. Views into the table become invalid.
  bool insert(std::string_view key, std::string_view value = {});
  /// Inserts every row of another table's log. Throws Error if the log is malformed.
  void insert_log(std::string_view log);
  /// Has `write` put so many bytes at the end of the log: whole rows, with keys that are known to be new.
  void extend_log(std::size_t bytes, const std::function<void(char* end)>& write);
  /// The same from another table's log. Throws Error if it is malformed.
  void append_log(std::string_view log);
  /// Does now what the next search would. Threads and processes that call this at the same time share the work.
  void build_index() const;

  [[nodiscard]] std::optional<std::string_view> find(std::string_view key) const;
  [[nodiscard]] bool contains(std::string_view key) const { return find(key).has_value(); }
  /// A search reads a slot of the index and then a row, and a large table has neither in the cache. These start to load
  /// them, so that the misses of many searches overlap: call the first for each key, then the second, then `find`.
  void prefetch_slot(std::string_view key) const;
  void prefetch_row(std::string_view key) const;
  [[nodiscard]] std::size_t size() const { return rows_; }
  [[nodiscard]] bool empty() const { return rows_ == 0; }
  /// Rows keep the order of their insertion.
  [[nodiscard]] Row operator[](std::size_t index) const;
  [[nodiscard]] std::string_view log() const { return {log_.data(), log_size_}; }
  /// Bytes held, with the index.
  [[nodiscard]] std::size_t memory() const { return log_size_ + 8 * offsets_.size() + slots_.size(); }

 private:
  [[nodiscard]] std::uint64_t* slots() const { return reinterpret_cast<std::uint64_t*>(slots_.data()); }
  [[nodiscard]] bool may_hold(std::uint64_t entry, std::uint64_t hash) const;
  [[nodiscard]] std::uint64_t& slot_of(std::string_view key, std::uint64_t hash) const;
  [[nodiscard]] std::uint64_t offset_of(std::size_t index) const;
  template <class Visitor>
  void for_each_hashed(std::string_view log, Visitor visit) const;
  std::size_t size_index(std::size_t rows) const;
  void fill_index(std::size_t first) const;
  void index_rows(std::size_t begin, std::size_t end) const;
  bool insert_hashed(Row row, std::uint64_t hash);
  void make_room(std::size_t bytes);
  void count_row(std::uint64_t offset);

  SharedPlace place_;
  Pages log_;
  std::size_t log_size_ = 0;
  std::size_t rows_ = 0;
  std::vector<std::uint64_t> offsets_;  // of every fourth row
  // Open addressing: high bits of the hash, then offset + 1; 0 is free. After the slots come two numbers for each batch
  // of rows: the row up to which someone has begun to enter it, and that up to which it is finished.
  mutable Pages slots_;
  mutable std::size_t slot_count_ = 0;
  mutable std::size_t indexed_ = 0;  // rows
};

}  // namespace lcse
