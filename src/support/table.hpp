// The container for everything that a stage produces: an append-only map from byte strings to byte strings.
//
// The rows lie end to end in one log, each as (key length, key, value length, value) with lengths in LEB128.
// The log is what travels between ranks and what is stored, so a checkpoint needs only its new tail.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lcse {

class Table {
 public:
  struct Row {
    std::string_view key;
    std::string_view value;
  };

  /// Reads the first row of a log and moves past it. Throws Error if the log is malformed.
  static Row take_row(std::string_view& log);
  static void append_row(std::string& log, Row row);

  /// Makes room for this many rows and bytes of log in all.
  void reserve(std::size_t rows, std::size_t bytes);
  /// Adds a row unless its key is there already, and says whether it did. Views into the table become invalid.
  bool insert(std::string_view key, std::string_view value = {});
  /// Inserts every row of another table's log. Throws Error if the log is malformed.
  void insert_log(std::string_view log);

  [[nodiscard]] std::optional<std::string_view> find(std::string_view key) const;
  [[nodiscard]] bool contains(std::string_view key) const { return find(key).has_value(); }
  [[nodiscard]] std::size_t size() const { return offsets_.size(); }
  [[nodiscard]] bool empty() const { return offsets_.empty(); }
  /// Rows keep the order of their insertion.
  [[nodiscard]] Row operator[](std::size_t index) const;
  [[nodiscard]] std::string_view log() const { return log_; }
  /// Bytes held, with the index.
  [[nodiscard]] std::size_t memory() const { return log_.size() + 8 * (offsets_.size() + slots_.size()); }

 private:
  [[nodiscard]] std::size_t slot_of(std::string_view key, std::uint64_t hash) const;
  bool insert_hashed(Row row, std::uint64_t hash);
  void grow(std::size_t slots);

  std::string log_;
  std::vector<std::uint64_t> offsets_;
  std::vector<std::uint64_t> slots_;  // open addressing: high bits of the hash, then offset + 1; 0 is free
};

}  // namespace lcse
