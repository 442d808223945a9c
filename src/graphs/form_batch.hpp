// The canonical forms of graphs that are looked up together, so that the cache misses overlap.
#pragma once

#include <array>

#include "graphs/canonical.hpp"
#include "support/table.hpp"

namespace lcse {

class FormBatch {
 public:
  static constexpr std::size_t capacity = 48;

  struct Entry {
    Canonical form;
    const Table* table;
  };

  /// Adds a graph that will be sought in this table. The batch must not be full.
  void add(const Multigraph& graph, const Table& table) {
    Entry& entry = entries_[size_++];
    entry.form = canonical(graph);
    entry.table = &table;
    table.prefetch_slot(entry.form.key.bytes());
  }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool full() const { return size_ == capacity; }

  /// Calls visit(index, entry) for each, and empties the batch.
  template <class Visitor>
  void drain(Visitor visit) {
    for (std::size_t i = 0; i < size_; ++i) entries_[i].table->prefetch_row(entries_[i].form.key.bytes());
    for (std::size_t i = 0; i < size_; ++i) visit(i, entries_[i]);
    size_ = 0;
  }

 private:
  std::array<Entry, capacity> entries_;
  std::size_t size_ = 0;
};

}  // namespace lcse
