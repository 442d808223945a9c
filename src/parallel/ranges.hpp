// Sets of item numbers, as the ranges that they form.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

namespace lcse {

/// The items [begin, end).
struct ItemRange {
  std::uint64_t begin = 0;
  std::uint64_t end = 0;

  [[nodiscard]] std::uint64_t size() const { return end - begin; }
  bool operator==(const ItemRange&) const = default;
};

class RangeSet {
 public:
  /// The range must not overlap any that was added before.
  void add(ItemRange range);

  /// The number of items.
  [[nodiscard]] std::uint64_t size() const { return size_; }
  /// In rising order, with neighbours joined.
  [[nodiscard]] std::vector<ItemRange> ranges() const;
  /// What the set lacks of [0, items).
  [[nodiscard]] std::vector<ItemRange> missing(std::uint64_t items) const;

 private:
  std::map<std::uint64_t, std::uint64_t> ends_;  // by their begins
  std::uint64_t size_ = 0;
};

}  // namespace lcse
