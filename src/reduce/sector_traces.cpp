// Compiled for every instruction set, and chosen at run time.
#include "reduce/sector_traces.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <numeric>

#include "support/pages.hpp"
#include "weights/kernel.hpp"

#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV | HWY_SSSE3)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "reduce/sector_traces.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace lcse::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr std::size_t strip_columns = SectorColumns::width;
using StripTag = hn::CappedTag<std::int32_t, strip_columns>;

/// (2 P - 1) times a strip
struct Exchanged {
  const std::uint8_t* swap;
  const std::int32_t* strip;
};

/// out = factor * (the sum of `count` terms). The count is made a constant, so that the terms stay in registers.
template <int Count = 1>
void sum_exchanged(const Exchanged* given, int count, std::int32_t factor, std::size_t states, std::int32_t* out) {
  if constexpr (2 * Count < most_edges_in_sectors) {
    if (count > Count) return sum_exchanged<Count + 1>(given, count, factor, states, out);
  }
  std::array<Exchanged, Count> terms;
  std::copy_n(given, Count, terms.begin());
  const StripTag tag;
  const auto factors = hn::Set(tag, factor);
  for (std::size_t state = 0; state < states; ++state) {
    for (std::size_t column = 0; column < strip_columns; column += hn::Lanes(tag)) {
      auto swapped = hn::Zero(tag);
      auto own = swapped;
#pragma GCC unroll 8
      for (int i = 0; i < Count; ++i) {
        swapped = hn::Add(swapped, hn::Load(tag, terms[i].strip + terms[i].swap[state] * strip_columns + column));
        own = hn::Add(own, hn::Load(tag, terms[i].strip + state * strip_columns + column));
      }
      hn::Store(hn::Mul(hn::Sub(hn::Add(swapped, swapped), own), factors), tag, out + state * strip_columns + column);
    }
  }
}

/// The weighted sum of the scalar products of the columns. By the bounds in the header, it is below 2^62.
HWY_INLINE std::int64_t scalar_product(const std::int32_t* a, const std::int32_t* b, std::size_t size,
                                       const std::array<int, strip_columns>& weights) {
  HWY_ALIGN std::array<std::int64_t, strip_columns> sums{};
#if HWY_TARGET == HWY_SCALAR
  for (std::size_t i = 0; i < size; ++i) sums[i % strip_columns] += std::int64_t{a[i]} * b[i];
#else
  const hn::CappedTag<std::int64_t, strip_columns> wide;
  const hn::Rebind<std::int32_t, decltype(wide)> narrow;
  const hn::Repartition<std::int32_t, decltype(wide)> halves;
  const auto load = [&](const std::int32_t* at)
                        HWY_ATTR { return hn::BitCast(halves, hn::PromoteTo(wide, hn::Load(narrow, at))); };
  for (std::size_t column = 0; column < strip_columns; column += hn::Lanes(wide)) {
    auto sum = hn::Zero(wide);
#pragma GCC unroll 4
    for (std::size_t i = column; i < size; i += strip_columns)
      sum = hn::Add(sum, hn::MulEven(load(a + i), load(b + i)));
    hn::Store(sum, wide, sums.data() + column);
  }
#endif
  return std::inner_product(sums.begin(), sums.end(), weights.begin(), std::int64_t{0});
}

/// Aligned for vectors, and good until the next call. Megabytes that come and go would bloat the heap.
std::int32_t* room_for(std::size_t entries) {
  constexpr std::size_t alignment = 64;
  thread_local Pages pages;
  const std::size_t bytes = entries * sizeof(std::int32_t);
  if (pages.size() > 32 * bytes) pages = {};  // the large graphs are over
  if (pages.size() < bytes + alignment) pages.grow(bytes + alignment, 0);
  void* start = pages.data();
  std::size_t size = pages.size();
  return static_cast<std::int32_t*>(std::align(alignment, bytes, start, size));
}

/// A strip holds A(a) v for all the columns, state by state.
class Strips {
 public:
  Strips(const HalvesPlan& plan, const SectorColumns& columns)
      : plan_(plan),
        columns_(columns),
        length_(columns.entries.size() * strip_columns),
        stored_sizes_(plan.sizes.size() - (plan.equal_halves ? 0 : 1)) {
    std::array<std::size_t, 2> most{1, 1};  // of the multisets of even and of odd size
    for (std::size_t size = 1; size <= stored_sizes_; ++size) {
      most[size % 2] = std::max(most[size % 2], plan.sizes[size - 1].first.size() - 1);
    }
    memory_ = room_for((1 + most[0] + most[1]) * length_);
    by_parity_ = {memory_ + length_, memory_ + (1 + most[0]) * length_};
  }

  std::vector<Int128> traces() {
    std::int32_t* row = strip(0, 0);
    for (const auto& entries : columns_.entries) row = std::copy(entries.begin(), entries.end(), row);
    for (std::size_t size = 1; size <= stored_sizes_; ++size) {
      for (std::size_t i = 0; i + 1 < plan_.sizes[size - 1].first.size(); ++i) build(size, i, strip(size, i));
    }
    return multiply_halves();
  }

 private:
  [[nodiscard]] std::int32_t* strip(std::size_t size, std::size_t number) const {
    return by_parity_[size % 2] + number * length_;
  }

  void build(std::size_t size, std::size_t number, std::int32_t* out) const {
    const HalvesPlan::Size& multisets = plan_.sizes[size - 1];
    std::array<Exchanged, most_edges_in_sectors / 2> terms;
    int count = 0;
    for (std::uint32_t i = multisets.first[number]; i < multisets.first[number + 1]; ++i) {
      const HalvesPlan::Removal removal = multisets.removals[i];
      terms[count++] = {columns_.swaps[removal.edge].data(), strip(size - 1, removal.smaller)};
    }
    sum_exchanged(terms.data(), count, multisets.factors[number], length_ / strip_columns, out);
  }

  [[nodiscard]] std::vector<Int128> multiply_halves() const {
    std::vector<Int128> sums(plan_.graphs);
    std::uint32_t ready = -1;
    for (const HalvesPlan::Product& product : plan_.products) {
      if (!plan_.equal_halves && product.larger != ready) build(stored_sizes_ + 1, ready = product.larger, memory_);
      const std::int32_t* larger = plan_.equal_halves ? strip(stored_sizes_, product.larger) : memory_;
      sums[product.graph] +=
          Int128{scalar_product(larger, strip(stored_sizes_, product.smaller), length_, columns_.weights)} *
          product.ways;
    }
    return sums;
  }

  const HalvesPlan& plan_;
  const SectorColumns& columns_;
  std::size_t length_;
  std::size_t stored_sizes_;  // a larger half is used as soon as it is built
  std::int32_t* memory_;
  std::array<std::int32_t*, 2> by_parity_{};
};

}  // namespace

std::vector<Int128> trace_in_strips(const HalvesPlan& plan, const SectorColumns& columns) {
  return Strips(plan, columns).traces();
}

}  // namespace lcse::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lcse {

HWY_EXPORT(trace_in_strips);

std::vector<Int128> sector_traces(const HalvesPlan& plan, const SectorColumns& columns) {
  if (!simd_enabled()) return HWY_STATIC_DISPATCH(trace_in_strips)(plan, columns);
  return HWY_DYNAMIC_DISPATCH(trace_in_strips)(plan, columns);
}

}  // namespace lcse
#endif
