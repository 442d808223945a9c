// Sums of the average signs of orderings, for sets of Pauli operators that together multiply to a multiple of 1.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "weights/kernel.hpp"

namespace lcse {

using OperatorSet = std::uint32_t;

/// Whether a set has an odd number of members.
inline bool is_odd(std::uint32_t set) { return __builtin_parity(set) != 0; }

/// Sets share the lanes of the kernel, so add many before finishing.
class OrderingSums {
 public:
  explicit OrderingSums(std::size_t sums, bool simd = true) : simd_(simd && simd_enabled()), sums_(sums) {}

  /// Adds weight * (size - 1)! * (the average sign of the orderings, relative to that of the rows) to one of the sums.
  /// Any operator may be the one that is `held` at time 0.
  void add(std::size_t sum, const Anticommutation& rows, int size, int held, std::int64_t weight);
  std::vector<Int128> finish();

 private:
  static constexpr int least_size_for_twins = 10;
  static constexpr std::size_t batch_size = 128;
  /// The count of one set of a batch, times the factor, goes to one sum.
  struct Use {
    Int128 factor;
    std::size_t sum;
    std::size_t set;
  };
  /// Different sets of one shape that wait for the kernel.
  struct Batch {
    std::vector<Anticommutation> sets;
    std::vector<Use> uses;
    std::vector<std::uint8_t> recent;  // by hash, the index of the last set added, so that repeats are counted once
  };

  /// Leaves the part to the SIMD kernel, if that suits it.
  bool enqueue(std::size_t sum, const Anticommutation& rows, OperatorSet part, Int128 factor);
  void flush(SetShape shape);

  bool simd_;
  std::vector<Int128> sums_;
  std::array<std::array<Batch, simd_max_size / 2>, simd_max_size + 1> batches_;
};

}  // namespace lcse
