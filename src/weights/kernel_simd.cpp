// The kernel with one set of operators in each 16-bit lane, compiled for every instruction set and chosen at run time.
//
// Widths. f(A) / |A|! is the integral over one time in [0, 1] for each operator of a product of signs 1 - 2 [s > t].
// Expanding gives terms 2^pairs * volume, and a connected order on k points has a volume with denominator k!, which
// holds at most k - 1 factors of 2. So f(A) has every factor of 2 that |A|! has, and they are shifted out on the way:
// up to |A| = 10 no sum passes 10! / 2^7 = 28350.
#include <algorithm>
#include <cstdlib>
#include <string_view>
#include <utility>

#include "algebra/combinatorics.hpp"
#include "support/invariant.hpp"
#include "weights/kernel.hpp"

// Vectors are kept in arrays, which those of unknown length do not allow.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV | HWY_SSSE3)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "weights/kernel_simd.cpp"
#include <hwy/aligned_allocator.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace lcse::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR

void count_batch(std::span<const Anticommutation> sets, SetShape shape, std::span<std::int64_t> counts) {
  for (std::size_t i = 0; i < sets.size(); ++i) {
    counts[i] = static_cast<std::int64_t>(count_orderings(with_twins_apart(sets[i], shape), shape.size()));
  }
}

#else

namespace hn = hwy::HWY_NAMESPACE;
using Narrow = hn::ScalableTag<std::int16_t>;
using Wide = hn::Repartition<std::int32_t, Narrow>;
using Vector = hn::Vec<Narrow>;
constexpr std::size_t lanes = hn::MaxLanes(Narrow());

/// The subsets that differ in the lowest operators only form a block, which is worked out in registers.
constexpr int low = 4;
constexpr int block = 1 << low;

constexpr int twos_in_factorial(int n) { return n - count_of(n); }

class Recursion {
 public:
  Recursion(std::span<const Anticommutation> sets, SetShape shape, Vector* table)
      : shape_(shape), size_(shape.size()), half_((size_ + 1) / 2), last_state_(shape.states() - 1), table_(table) {
    const Vector one = hn::Set(Narrow(), 1);
    for (int op = 0; op < shape.singles + shape.twins; ++op) {
      strides_[op] = op == 0 ? 1 : strides_[op - 1] * (op > shape.singles ? 3 : 2);
      HWY_ALIGN std::array<std::array<std::int16_t, lanes>, 2> planes{};
      for (std::size_t lane = 0; lane < sets.size(); ++lane) {
        planes[0][lane] = static_cast<std::int16_t>(sets[lane][op]);
        planes[1][lane] = static_cast<std::int16_t>(sets[lane][op] >> 16);
      }
      passing_[op] = signs_[0][op] = one;
      for (int earlier = 0; earlier < op; ++earlier) {
        const Vector row = hn::Load(Narrow(), planes[earlier / 16].data());
        pair_[op][earlier] = hn::Or(hn::ShiftRight<15>(hn::ShiftLeftSame(row, 15 - earlier % 16)), one);
        if (earlier < shape.singles) passing_[op] = hn::Mul(passing_[op], pair_[op][earlier]);
      }
    }
    low_passing_[0] = crossing_[0] = one;
    for (unsigned subset = 1; subset < block; ++subset) {
      low_passing_[subset] = hn::Mul(low_passing_[subset & (subset - 1)], passing_[std::countr_zero(subset)]);
    }
    even_ = odd_ = hn::Zero(Wide());
  }

  void run(std::span<std::int64_t> counts) {
    descend({}, shape_.singles + shape_.twins);
    flush(0);
    const int shifted = twos_in_factorial(half_) + twos_in_factorial(size_ - half_);
    // Only the later of a subset and its complement was joined to the other; equal halves come in both orders.
    const std::int64_t factor = std::int64_t{size_ % 2 == 0 ? 2 : 1} << shifted;
    for (std::size_t lane = 0; lane < counts.size(); ++lane) counts[lane] = totals_[lane] * factor;
  }

 private:
  /// A subset of the operators above the lowest four. Its state is its index in the table, where a pair of twins is a
  /// digit from 0 to 2, since it does not matter which of them is taken.
  struct High {
    std::size_t state = 0;
    int taken = 0;        ///< operators
    int rows = 0;         ///< that they come from
    int split_twins = 0;  ///< each doubles the number of subsets
  };

  /// Works out the block of a choice, then adds to it from each row below `limit`. States come in rising order.
  HWY_NOINLINE void descend(High high, int limit) {
    switch (half_ - high.taken) {
      case 1:
        fill_block<1>(high);
        break;
      case 2:
        fill_block<2>(high);
        break;
      case 3:
        fill_block<3>(high);
        break;
      default:
        fill_block<low>(high);
    }
    const int row = high.rows;
    for (int op = low; op < limit; ++op) {
      const bool is_twin = op >= shape_.singles;
      removal_strides_[row] = strides_[op];
      removal_factors_[row] = signs_[row][op];
      crossing_[row + 1] = hn::Mul(crossing_[row], passing_[op]);
      const High with_one{high.state + strides_[op], high.taken + 1, row + 1, high.split_twins + (is_twin ? 1 : 0)};
      if (with_one.taken == half_) {
        fill_block<0>(with_one);
        continue;
      }
      for (int earlier = 0; earlier < op; ++earlier) {
        signs_[row + 1][earlier] = hn::Mul(signs_[row][earlier], pair_[op][earlier]);
      }
      descend(with_one, op);
      if (!is_twin) continue;
      removal_factors_[row] = hn::Add(signs_[row][op], signs_[row][op]);
      crossing_[row + 1] = crossing_[row];
      const High with_both{high.state + 2 * strides_[op], high.taken + 2, row + 1, high.split_twins};
      if (with_both.taken == half_) {
        fill_block<0>(with_both);
        continue;
      }
      std::copy_n(signs_[row].begin(), op, signs_[row + 1].begin());
      descend(with_both, op);
    }
  }

  /// Room is the number of low operators that a subset may still take.
  template <int Room>
  HWY_INLINE void fill_block(High high) {
    std::array<Vector, block> f;
    // Not f.fill, which becomes a memset and keeps the block out of the registers.
#pragma GCC unroll 16
    for (int subset = 0; subset < block; ++subset) f[subset] = hn::Zero(Narrow());
    if (high.taken == 0) f[0] = hn::Set(Narrow(), 1);
    for (int i = 0; i < high.rows; ++i) {
      const Vector factor = removal_factors_[i];
      const Vector* smaller = table_ + (high.state - removal_strides_[i]);
#pragma GCC unroll 16
      for (int subset = 0; subset < block; ++subset) {
        if (count_of(subset) <= Room) f[subset] = hn::Add(f[subset], hn::Mul(factor, smaller[subset]));
      }
    }
#pragma GCC unroll 16
    for (int subset = 0; subset < block; ++subset) {
      if (count_of(subset) > Room) continue;
#pragma GCC unroll 4
      for (int op = 0; op < low; ++op) {
        if (!has(subset, op)) continue;
        Vector sign = signs_[high.rows][op];
#pragma GCC unroll 4
        for (int later = op + 1; later < low; ++later) {
          if (has(subset, later)) sign = hn::Mul(sign, pair_[later][op]);
        }
        f[subset] = hn::Add(f[subset], hn::Mul(sign, f[subset ^ bit(op)]));
      }
      const unsigned members = high.taken + count_of(subset);
      f[subset] = hn::ShiftRightSame(f[subset], std::countr_zero(members | (members == 0 ? 1 : 0)));
    }
    const bool is_later = 2 * high.state > last_state_;
    if (is_later) join_halves<Room>(f, high);
#pragma GCC unroll 16
    for (int subset = 0; subset < block; ++subset) {
      // A whole half is read only by its complement.
      if (count_of(subset) < Room || (count_of(subset) == Room && (Room == low || !is_later)))
        table_[high.state + subset] = f[subset];
    }
  }

  /// Adds f(A) f(complement of A), with the sign for moving A to the front, for the halves A in this block.
  template <int Room>
  HWY_INLINE void join_halves(const std::array<Vector, block>& f, High high) {
    const Vector* complements = table_ + (last_state_ - high.state);
    const int fewest = size_ / 2 - high.taken;
    auto even = hn::Zero(Wide());
    auto odd = even;
#pragma GCC unroll 16
    for (int subset = 0; subset < block; ++subset) {
      if (count_of(subset) > Room || count_of(subset) + 1 < Room || count_of(subset) < fewest) continue;
      const Vector left = hn::Mul(f[subset], hn::Mul(crossing_[high.rows], low_passing_[subset]));
      const auto lower = hn::BitCast(Wide(), hn::Mul(left, *(complements - subset)));
      const auto upper = hn::BitCast(Wide(), hn::MulHigh(left, *(complements - subset)));
      const auto mask = hn::Set(Wide(), 0xffff);
      const auto top_half = hn::And(hn::ShiftRight<16>(lower), mask);
      even = hn::Add(even, hn::Or(hn::And(lower, mask), hn::ShiftLeft<16>(upper)));
      odd = hn::Add(odd, hn::Or(top_half, hn::AndNot(mask, upper)));
    }
    // All products together stay under 16! / 2^15 < 2^31 up to size 16. Past it, those of one block do: 10 * 14175^2.
    const int shift = size_ > 16 ? 0 : high.split_twins;
    even_ = hn::Add(even_, hn::ShiftLeftSame(even, shift));
    odd_ = hn::Add(odd_, hn::ShiftLeftSame(odd, shift));
    if (size_ > 16) flush(high.split_twins);
  }

  void flush(int shift) {
    HWY_ALIGN std::array<std::array<std::int32_t, lanes / 2>, 2> sums;
    hn::Store(even_, Wide(), sums[0].data());
    hn::Store(odd_, Wide(), sums[1].data());
    for (std::size_t pair = 0; pair < lanes / 2; ++pair) {
      totals_[2 * pair] += std::int64_t{sums[0][pair]} << shift;
      totals_[2 * pair + 1] += std::int64_t{sums[1][pair]} << shift;
    }
    even_ = odd_ = hn::Zero(Wide());
  }

  static constexpr int depth = simd_max_size / 2 + 1;
  using PerOperator = std::array<Vector, simd_max_size>;

  SetShape shape_;
  int size_;
  int half_;
  std::size_t last_state_;
  std::array<std::size_t, simd_max_size> strides_{};
  Vector* table_;                                // f for each state
  std::array<PerOperator, simd_max_size> pair_;  // [later][earlier]: -1 if they anticommute, else 1
  PerOperator passing_;                          // the sign for passing all earlier operators
  std::array<Vector, block> low_passing_;        // its product over each low subset
  // By the number of high rows taken from so far:
  std::array<Vector, depth> crossing_;    // the product of their passing_
  std::array<PerOperator, depth> signs_;  // the sign for each earlier operator to pass them
  std::array<Vector, depth> removal_factors_;
  std::array<std::size_t, depth> removal_strides_{};
  hn::Vec<Wide> even_, odd_;
  std::array<std::int64_t, lanes> totals_{};
};

void count_batch(std::span<const Anticommutation> sets, SetShape shape, std::span<std::int64_t> counts) {
  thread_local decltype(hwy::AllocateAligned<std::int16_t>(0)) table;
  thread_local std::size_t table_size = 0;
  if (shape.states() > table_size) {
    table = hwy::AllocateAligned<std::int16_t>(lanes * shape.states());
    if (!table) throw std::bad_alloc();
    table_size = shape.states();
  }
  for (std::size_t first = 0; first < sets.size(); first += lanes) {
    const std::size_t number = std::min(lanes, sets.size() - first);
    Recursion(sets.subspan(first, number), shape, reinterpret_cast<Vector*>(table.get()))
        .run(counts.subspan(first, number));
  }
}

#endif

const char* target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace lcse::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lcse {

HWY_EXPORT(count_batch);
HWY_EXPORT(target_name);

void count_orderings_simd(std::span<const Anticommutation> sets, SetShape shape, std::span<std::int64_t> counts) {
  ensure(shape.singles >= simd_min_size && shape.size() <= simd_max_size,
         "the kernel's lanes are wide enough for a set");
  HWY_DYNAMIC_DISPATCH(count_batch)(sets, shape, counts);
}

bool simd_enabled() {
  static const char* const choice = std::getenv("LCSE_KERNEL");
  return choice == nullptr || std::string_view(choice) != "portable";
}

std::string simd_level() {
  const std::string name = simd_enabled() ? HWY_DYNAMIC_DISPATCH(target_name)() : "portable";
  return name.starts_with("AVX3") ? "AVX-512" : name;
}

}  // namespace lcse
#endif
