// The kernel for correlations in imaginary time: the signed count of orderings, by how many operators lie between two
// legs. With f as in kernel.hpp, and one leg in front of all operators,
//
//     N_a = sum over subsets A of size a of  f(A) f(complement of A) * (the sign for moving A in front of the other leg
//           and of its complement).
//
// Reading the trace backwards gives N_a = N_(size - a), so the kernels stop at a = size / 2.
#pragma once

#include <vector>

#include "weights/kernel.hpp"

namespace lcse {

struct TimedSet {
  Anticommutation rows{};
  std::uint32_t leg = 0;  ///< the operators that anticommute with the second leg
};

/// N_0 to N_(size / 2). Operators that anticommute with the same others are merged, so it is quick when many do.
std::vector<Int128> count_orderings_by_size(const TimedSet& set, int size);

inline constexpr int timed_lanes = 8;
inline constexpr int timed_min_size = 3;
inline constexpr int timed_max_size = 15;

/// The same for up to timed_lanes sets at once, each in one lane of a vector. The result is indexed by lane, then by a.
using TimedCounts = std::array<std::array<std::int64_t, timed_max_size / 2 + 1>, timed_lanes>;
TimedCounts count_orderings_by_size_simd(std::span<const TimedSet> sets, int size);

}  // namespace lcse
