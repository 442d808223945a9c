// A hash map for inner loops, on keys that are plain words: open addressing, no erasure, entries in insertion order.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

namespace lcse {

template <class Key, class Value>
class FlatMap {
 public:
  using Entry = std::pair<Key, Value>;

  /// The value of a key, which starts as Value{}. The reference lasts until the next insertion.
  Value& operator[](const Key& key) {
    std::uint32_t& slot = slots_[slot_of(key)];
    return slot != 0 ? entries_[slot - 1].second : insert(key, slot);
  }
  [[nodiscard]] const Value* find(const Key& key) const {
    const std::uint32_t slot = slots_[slot_of(key)];
    return slot != 0 ? &entries_[slot - 1].second : nullptr;
  }
  void clear() {
    // The next use is likely to need about as much room as this one did.
    const int bits = std::max(static_cast<int>(std::bit_width(3 * entries_.size())), initial_bits);
    entries_.clear();
    resize(bits);
  }
  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] auto begin() const { return entries_.begin(); }
  [[nodiscard]] auto end() const { return entries_.end(); }

 private:
  static constexpr int initial_bits = 8;

  [[nodiscard]] std::size_t slot_of(const Key& key) const {
    std::uint64_t hash = 0;
    for (const std::uint64_t word : std::bit_cast<std::array<std::uint64_t, sizeof(Key) / 8>>(key)) {
      hash = (hash ^ hash >> 29 ^ word) * 0x9e3779b97f4a7c15;
    }
    for (std::size_t slot = hash >> shift_;; slot = (slot + 1) & (slots_.size() - 1)) {
      if (slots_[slot] == 0 || entries_[slots_[slot] - 1].first == key) return slot;
    }
  }
  Value& insert(const Key& key, std::uint32_t& slot) {
    entries_.emplace_back(key, Value{});
    slot = entries_.size();
    if (3 * entries_.size() > slots_.size()) resize(64 - shift_ + 2);
    return entries_.back().second;
  }
  void resize(int bits) {
    shift_ = 64 - bits;
    slots_.assign(std::size_t{1} << bits, 0);
    for (std::size_t i = 0; i < entries_.size(); ++i) slots_[slot_of(entries_[i].first)] = i + 1;
  }

  int shift_ = 64 - initial_bits;
  std::vector<std::uint32_t> slots_ = std::vector<std::uint32_t>(1 << initial_bits);  // entry + 1; 0 is free
  std::vector<Entry> entries_;
};

}  // namespace lcse
