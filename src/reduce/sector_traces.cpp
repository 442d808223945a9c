// Compiled for every instruction set, and chosen at run time. The matrices are built eight columns at a time.
#include "reduce/sector_traces.hpp"

#include <algorithm>
#include <array>
#include <memory>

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

constexpr std::size_t strip_columns = 8;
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

/// By the bounds in the header, eight columns give less than 2^57. The size is a multiple of 16.
HWY_INLINE std::int64_t scalar_product(const std::int32_t* a, const std::int32_t* b, std::size_t size) {
#if HWY_TARGET == HWY_SCALAR
  std::int64_t sum = 0;
  for (std::size_t i = 0; i < size; ++i) sum += std::int64_t{a[i]} * b[i];
  return sum;
#else
  const hn::CappedTag<std::int32_t, 2 * strip_columns> tag;
  const hn::Repartition<std::int64_t, decltype(tag)> wide;
  const hn::Repartition<std::uint64_t, decltype(tag)> words;
  auto even = hn::Zero(wide);
  auto odd = even;
  for (std::size_t i = 0; i < size; i += hn::Lanes(tag)) {
    const auto x = hn::Load(tag, a + i);
    const auto y = hn::Load(tag, b + i);
    even = hn::Add(even, hn::MulEven(x, y));
    odd = hn::Add(odd, hn::MulEven(hn::BitCast(tag, hn::ShiftRight<32>(hn::BitCast(words, x))),
                                   hn::BitCast(tag, hn::ShiftRight<32>(hn::BitCast(words, y)))));
  }
  return hn::GetLane(hn::SumOfLanes(wide, hn::Add(even, odd)));
#endif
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

/// A strip holds some columns of a matrix, row by row. A row of zeros makes their number even, if need be.
class Strips {
 public:
  Strips(const HalvesPlan& plan, const SectorSwaps& swaps)
      : plan_(plan),
        swaps_(swaps),
        states_(swaps.front().size()),
        length_((states_ + states_ % 2) * strip_columns),
        stored_sizes_(plan.sizes.size() - (plan.equal_halves ? 0 : 1)) {
    for (std::vector<std::uint8_t>& swap : swaps_) swap.push_back(states_);
    std::array<std::size_t, 2> most{1, 1};  // of the multisets of even and of odd size
    for (std::size_t size = 1; size <= stored_sizes_; ++size) {
      most[size % 2] = std::max(most[size % 2], plan.sizes[size - 1].first.size() - 1);
    }
    memory_ = room_for((2 + most[0] + most[1]) * length_);
    by_parity_ = {memory_ + 2 * length_, memory_ + (2 + most[0]) * length_};
  }

  void add_traces(std::span<Int128> sums) {
    for (std::size_t column = 0; column < states_; column += strip_columns) {
      start_from_identity(column);
      for (std::size_t size = 1; size <= stored_sizes_; ++size) {
        for (std::size_t i = 0; i + 1 < plan_.sizes[size - 1].first.size(); ++i) build(size, i, strip(size, i));
      }
      multiply_halves(sums);
    }
  }

 private:
  [[nodiscard]] std::int32_t* strip(std::size_t size, std::size_t number) const {
    return by_parity_[size % 2] + number * length_;
  }

  void start_from_identity(std::size_t first_column) {
    std::fill_n(strip(0, 0), length_, 0);
    for (std::size_t column = first_column; column < std::min(first_column + strip_columns, states_); ++column) {
      strip(0, 0)[column * strip_columns + column - first_column] = 1;
    }
  }

  void build(std::size_t size, std::size_t number, std::int32_t* out) const {
    const HalvesPlan::Size& multisets = plan_.sizes[size - 1];
    std::array<Exchanged, most_edges_in_sectors / 2> terms;
    int count = 0;
    for (std::uint32_t i = multisets.first[number]; i < multisets.first[number + 1]; ++i) {
      terms[count++] = {swaps_[multisets.removals[i].edge].data(), strip(size - 1, multisets.removals[i].smaller)};
    }
    sum_exchanged(terms.data(), count, multisets.factors[number], length_ / strip_columns, out);
  }

  void multiply_halves(std::span<Int128> sums) const {
    std::int32_t* const half = memory_;
    std::int32_t* const with_held = half + length_;
    std::uint32_t ready = -1;
    for (const HalvesPlan::Product& product : plan_.products) {
      if (product.larger != ready) {
        ready = product.larger;
        if (!plan_.equal_halves) build(stored_sizes_ + 1, ready, half);
        const Exchanged held{swaps_[plan_.held].data(), plan_.equal_halves ? strip(stored_sizes_, ready) : half};
        sum_exchanged(&held, 1, 1, length_ / strip_columns, with_held);
      }
      sums[product.graph] += scalar_product(with_held, strip(stored_sizes_, product.smaller), length_) * product.ways;
    }
  }

  const HalvesPlan& plan_;
  SectorSwaps swaps_;
  std::size_t states_;
  std::size_t length_;
  std::size_t stored_sizes_;  // a larger half is used as soon as it is built
  std::int32_t* memory_;
  std::array<std::int32_t*, 2> by_parity_{};
};

}  // namespace

void trace_in_strips(const HalvesPlan& plan, const SectorSwaps& swaps, std::span<Int128> sums) {
  Strips(plan, swaps).add_traces(sums);
}

}  // namespace lcse::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lcse {

HWY_EXPORT(trace_in_strips);

void add_sector_traces(const HalvesPlan& plan, const SectorSwaps& swaps, std::span<Int128> sums) {
  if (!simd_enabled()) return HWY_STATIC_DISPATCH(trace_in_strips)(plan, swaps, sums);
  HWY_DYNAMIC_DISPATCH(trace_in_strips)(plan, swaps, sums);
}

}  // namespace lcse
#endif
