// The kernel of the traces: powers of H, applied to one column in each SIMD lane.
//
// With v_a = H^a e_c for a column c, and s_i = +-1 the spin of vertex i in a state,
//
//     Tr(H^n s_j)         = sum over c    of v_n(c) s_j(c),       where v_(a+b)(c) = v_a . v_b
//     Tr(H^a s_i H^b s_j) = sum over r, c of s_i(r) v_a(r) v_b(r) s_j(c).
//
// v_a(r) vanishes if r is more than a moves from c. So v_b is wanted only within min(b, n - b) moves of c: the rows
// that count spread out up to half the order, and then close in again.
#pragma once

#include <cstdint>
#include <vector>

#include "algebra/integer.hpp"
#include "routes/one_coupling/sector.hpp"

namespace lcse {

struct TraceOrders {
  int diagonal;  ///< the highest n of Tr(H^n s_j)
  int matrix;    ///< the highest a + b of Tr(H^a s_i H^b s_j), which is no higher; or -1
};

/// With V spins, the index V stands for s = 1. The kernel leaves out what symmetry repeats, so only the sums over an
/// orbit of (i, j) are right: under the automorphisms and, if both are vertices, the exchange of i and j.
class PowerSums {
 public:
  PowerSums(int spins, TraceOrders orders) : side_(spins + 1), words_((orders.diagonal + 1) * side_ * side_) {}

  /// For i < V the sum over a + b = n of Tr(H^a s_i H^b s_j), and for i = V just Tr(H^n s_j).
  std::uint64_t& operator()(int n, int i, int j) { return words_[(n * side_ + i) * side_ + j]; }
  std::uint64_t operator()(int n, int i, int j) const { return words_[(n * side_ + i) * side_ + j]; }

 private:
  std::size_t side_;
  std::vector<std::uint64_t> words_;
};

/// The sums modulo 2^64 if `bits` is 64. If it is 28 or 29 they are modulo 2^bits - 1, and below 2^36.
PowerSums power_sums(const Sector& sector, TraceOrders orders, int bits);

/// The free energy needs only Tr H^n. For that, Chebyshev polynomials keep the vectors in 32 bits, twice as many to a
/// register. With C_0 = 2, C_1 = H and C_(n+1) = H C_n - q C_(n-1), |H| <= 2 sqrt(q) gives |C_n| <= 2 q^(n/2).
/// This returns the exact Tr(C_a C_(n-a)) with a = n / 2, for n = 0 to `order`, if chebyshev_fits(order, q).
std::vector<Int128> chebyshev_sums(const Sector& sector, int order, int q);
bool chebyshev_fits(int order, int q);

}  // namespace lcse
