#include "parallel/ranges.hpp"

namespace lcse {

void RangeSet::add(ItemRange range) {
  size_ += range.size();
  if (const auto next = ends_.extract(range.end)) range.end = next.mapped();
  const auto after = ends_.lower_bound(range.begin);
  if (after != ends_.begin() && std::prev(after)->second == range.begin) range.begin = std::prev(after)->first;
  ends_[range.begin] = range.end;
}

std::vector<ItemRange> RangeSet::ranges() const {
  std::vector<ItemRange> ranges;
  ranges.reserve(ends_.size());
  for (const auto& [begin, end] : ends_) ranges.push_back({begin, end});
  return ranges;
}

std::vector<ItemRange> RangeSet::missing(std::uint64_t items) const {
  std::vector<ItemRange> gaps;
  std::uint64_t reached = 0;
  for (const auto& [begin, end] : ends_) {
    if (begin > reached) gaps.push_back({reached, begin});
    reached = end;
  }
  if (items > reached) gaps.push_back({reached, items});
  return gaps;
}

}  // namespace lcse
