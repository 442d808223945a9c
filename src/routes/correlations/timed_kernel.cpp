#include "routes/correlations/timed_kernel.hpp"

#include <algorithm>

#include "algebra/combinatorics.hpp"

namespace lcse {
namespace {

/// Operators are of one kind if they anticommute with the same others, the leg included, as parallel edges with one
/// axis do. A subset is then known by its number of each kind: xx xx xx yy has 4 * 2 states in place of 16.
struct TimedKinds {
  TimedKinds(const TimedSet& set, int size) {
    std::array<int, max_edges> kind_of{};
    for (int op = 0; op < size; ++op) {
      const auto same = std::ranges::find_if(kinds, [&](const Kind& kind) {
        return set.rows[kind.example] == set.rows[op] && has(set.leg, kind.example) == has(set.leg, op);
      });
      kind_of[op] = static_cast<int>(same - kinds.begin());
      ++(same == kinds.end() ? kinds.emplace_back(Kind{op}) : *same).members;
      for (const int earlier : Members(set.rows[op] & below(op))) sign *= kind_of[earlier] > kind_of[op] ? -1 : 1;
    }
    for (int index = 0; index < std::ssize(kinds); ++index) {
      Kind& kind = kinds[index];
      kind.stride = states;
      states *= kind.members + 1;
      kind.passes_odd = has(set.leg, kind.example);
      for (const int other : Members(set.rows[kind.example])) {
        if (kind_of[other] > index) kind.later |= bit(kind_of[other]);
        if (kind_of[other] < index) kind.passes_odd = !kind.passes_odd;
      }
    }
  }

  /// Steps from one state to the next, as an odometer does. `odd` holds the kinds of which an odd number is taken.
  void advance(std::vector<int>& taken, std::uint32_t& odd) const {
    for (int index = 0; index < std::ssize(kinds); ++index) {
      taken[index] = taken[index] == kinds[index].members ? 0 : taken[index] + 1;
      odd = (odd & ~bit(index)) | (taken[index] % 2 != 0 ? bit(index) : 0);
      if (taken[index] != 0) return;
    }
  }

  struct Kind {
    int example;
    int members = 0;
    std::size_t stride = 0;
    std::uint32_t later = 0;  // the later kinds that it anticommutes with
    bool passes_odd = false;  // on its way past the leg and all earlier operators
  };
  std::vector<Kind> kinds;
  std::size_t states = 1;
  int sign = 1;  // from sorting the operators by kind
};

// Widths. As in kernel_simd.cpp, the factors of 2 in |A|! are shifted out of f(A) on the way. No sum then passes the
// odd part of 15!, which is below 2^30.
using TimedVector = std::int32_t __attribute__((vector_size(4 * timed_lanes)));

/// A subset is the bits 8 * high + low. The eight that share `high` form a block, which stays in registers.
constexpr int timed_low = timed_min_size;
constexpr int timed_block = 1 << timed_low;

/// The alignment is spelled out, since a compiler that targets narrower vectors assumes less.
struct alignas(sizeof(TimedVector)) TimedBlock {
  TimedVector f[timed_block];
  /// For the high operators of the block: bit v is set if an odd number of them come after v and anticommute with it,
  /// and the sign bit if they give -1 on moving to the front.
  TimedVector flips;
};

/// `rows` has each operator's share of TimedBlock::flips.
[[gnu::always_inline]] inline void fill_timed_block(TimedBlock* table, unsigned high, const TimedVector* rows) {
  TimedVector f[timed_block] = {};
  TimedVector flips{};
  if (high != 0) flips = table[high & (high - 1)].flips ^ rows[timed_low + std::countr_zero(high)];
  // With a mask m of 0 or -1, (x ^ m) - m is x or -x.
  TimedVector masks{};
  for (const int op : Members(high)) {
    const TimedVector mask = (flips << (31 - timed_low - op)) >> 31;
    masks += mask;
#pragma GCC unroll 8
    for (int low = 0; low < timed_block; ++low) f[low] += table[high ^ bit(op)].f[low] ^ mask;
  }
  if (high == 0) f[0] += 1;
  const int taken = count_of(high);
#pragma GCC unroll 8
  for (int low = 0; low < timed_block; ++low) {
    f[low] -= masks;
    TimedVector later = flips;
#pragma GCC unroll 3
    for (int op = timed_low - 1; op >= 0; --op) {
      if (!has(low, op)) continue;
      const TimedVector mask = (later << (31 - op)) >> 31;
      f[low] += (f[low ^ bit(op)] ^ mask) - mask;
      later ^= rows[op];
    }
    const unsigned members = taken + count_of(low);
    if (members != 0) f[low] >>= std::countr_zero(members);
    table[high].f[low] = f[low];
  }
  table[high].flips = flips;
}

[[gnu::always_inline]] inline TimedCounts count_in_lanes(std::span<const TimedSet> sets, int size, TimedBlock* table) {
  TimedVector rows[timed_max_size] = {};
  for (std::size_t lane = 0; lane < sets.size(); ++lane) {
    for (int op = 0; op < size; ++op) {
      const std::uint32_t earlier = sets[lane].rows[op] & below(op);
      const bool odd = (__builtin_parity(earlier) != 0) != has(sets[lane].leg, op);
      rows[op][lane] = static_cast<std::int32_t>(earlier | (odd ? bit(31) : 0));
    }
  }
  const unsigned last = below(size - timed_low);
  for (unsigned high = 0; high <= last; ++high) fill_timed_block(table, high, rows);

  TimedVector sums[timed_max_size + 1] = {};
  for (unsigned high = 0; high <= last; ++high) {
    const int taken = count_of(high);
    if (2 * taken > size) continue;
#pragma GCC unroll 8
    for (int low = 0; low < timed_block; ++low) {
      TimedVector flips = table[high].flips;
#pragma GCC unroll 3
      for (int op = 0; op < timed_low; ++op) flips ^= has(low, op) ? rows[op] : TimedVector{};
      const TimedVector mask = flips >> 31;
      sums[taken + count_of(low)] += ((table[high].f[low] ^ mask) - mask) * table[last - high].f[timed_block - 1 - low];
    }
  }
  TimedCounts counts{};
  for (int a = 0; 2 * a <= size; ++a) {
    const std::int64_t twos = std::int64_t{1} << (size - count_of(a) - count_of(size - a));
    for (int lane = 0; lane < timed_lanes; ++lane) counts[lane][a] = sums[a][lane] * twos;
  }
  return counts;
}

#if defined(__x86_64__)
[[gnu::target("avx2")]] TimedCounts count_in_avx2_lanes(std::span<const TimedSet> sets, int size, TimedBlock* table) {
  return count_in_lanes(sets, size, table);
}
#endif

}  // namespace

std::vector<Int128> count_orderings_by_size(const TimedSet& set, int size) {
  const TimedKinds all(set, size);
  const std::vector<TimedKinds::Kind>& kinds = all.kinds;
  std::vector<Int128> f(all.states);  // at most 24!
  std::vector<int> taken(kinds.size());
  std::uint32_t odd = 0;
  f[0] = 1;
  for (std::size_t state = 0; state < all.states; ++state, all.advance(taken, odd)) {
    for (std::size_t i = 0; i < kinds.size(); ++i) {
      if (taken[i] == 0) continue;
      f[state] += f[state - kinds[i].stride] * (__builtin_parity(kinds[i].later & odd) != 0 ? -taken[i] : taken[i]);
    }
  }
  std::vector<Int128> counts(size / 2 + 1);
  for (std::size_t state = 0; state < all.states; ++state, all.advance(taken, odd)) {
    if (f[state] == 0) continue;
    int between = 0;
    std::int64_t ways = all.sign;
    for (std::size_t i = 0; i < kinds.size(); ++i) {
      between += taken[i];
      ways *= binomials[kinds[i].members][taken[i]];
      if (kinds[i].passes_odd && taken[i] % 2 != 0) ways = -ways;
    }
    if (2 * between <= size) counts[between] += f[state] * f[all.states - 1 - state] * ways;
  }
  return counts;
}

TimedCounts count_orderings_by_size_simd(std::span<const TimedSet> sets, int size) {
  thread_local std::vector<TimedBlock> table;
  table.resize(std::max<std::size_t>(table.size(), bit(size - timed_low)));
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2")) return count_in_avx2_lanes(sets, size, table.data());
#endif
  return count_in_lanes(sets, size, table.data());
}

}  // namespace lcse
