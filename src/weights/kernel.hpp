// The kernel: the signed count of the orderings of operators that pairwise commute or anticommute.
//
// An ordering counts -1 for each anticommuting pair that it reverses. With f(A) the count for a subset A,
//
//     f(A) = sum over v in A of (-1)^(later operators in A that anticommute with v) f(A - v).
//
// Reading an ordering backwards shows that f(A) = 0 unless A holds an even number of anticommuting pairs. The kernels
// run the recursion to half the operators, and join each subset to its complement.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>

#include "algebra/integer.hpp"
#include "graphs/multigraph.hpp"

namespace lcse {

/// For each operator, the set of those that it anticommutes with.
using Anticommutation = std::array<std::uint32_t, max_edges + 3>;

/// The portable kernel. Operators that anticommute with the same others are merged, so it is quick when many do.
Int128 count_orderings(const Anticommutation& rows, int size);

/// The number of states that count_orderings visits.
std::uint64_t merged_states(const Anticommutation& rows, int size);

inline constexpr int simd_min_size = 5;
inline constexpr int simd_max_size = 20;

/// A set of operators of which the last are twins: two that anticommute with the same others, and share one row.
struct SetShape {
  int singles;  ///< at least simd_min_size
  int twins;

  [[nodiscard]] int size() const { return singles + 2 * twins; }
  [[nodiscard]] std::size_t states() const {
    std::size_t states = std::size_t{1} << singles;
    for (int twin = 0; twin < twins; ++twin) states *= 3;
    return states;
  }
};

/// The set with a full row for every operator.
Anticommutation with_twins_apart(const Anticommutation& rows, SetShape shape);

/// count_orderings for many sets of one shape at once, each with an even number of anticommuting pairs. Of each row,
/// only the bits for earlier rows are read.
void count_orderings_simd(std::span<const Anticommutation> sets, SetShape shape, std::span<std::int64_t> counts);

/// The instruction set that the kernel uses on this machine. LCSE_KERNEL=portable in the environment selects none.
std::string simd_level();
bool simd_enabled();

}  // namespace lcse
