// Expectation values of products of exchange operators s_i.s_j = 2 P_ij - 1, summed over their orderings.
// P_ij swaps two spins.
//
// For a multiset a of edges, the sum A(a) over its distinct orderings is a symmetric matrix, and obeys
//
//     A(a) = sum over the different edges f in a of (2 P_f - 1) A(a - f).
//
// If a falls apart, its components commute. Then the sum may run over one component c alone, times |a| / |c|.
//
// One edge of a multigraph is held back. The others are split into halves a and b in every way, and each split adds the
// scalar product of A(a) v and A(b) v, for a few columns v. Multigraphs on one skeleton share many halves.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "algebra/integer.hpp"

namespace lcse {

/// Entries of A(a) v are at most 3^8 * 8! < 2^28, and scalar products 3^15 * 8! * 7! |v|^2 < 2^52 |v|^2.
inline constexpr int most_edges_in_sectors = 16;

/// Which matrices to build and to multiply. It is the same for every sector.
struct HalvesPlan {
  /// One term of the recursion: an edge, and the number of the multiset without it.
  struct Removal {
    std::uint32_t edge;
    std::uint32_t smaller;
  };
  /// The multisets of one size. The removals of number i run from first[i] up to first[i + 1].
  struct Size {
    std::vector<std::uint32_t> first{0};
    std::vector<Removal> removals;
    std::vector<std::uint8_t> factors;  ///< of each sum
  };
  /// Adds `ways` times the product of two halves to the sum of one multigraph.
  struct Product {
    std::uint32_t larger;
    std::uint32_t smaller;
    std::uint32_t graph;
    std::uint32_t ways;
  };

  std::size_t graphs = 0;
  int held = 0;
  std::vector<Size> sizes;  ///< from 1 up to that of the larger halves
  bool equal_halves = false;
  std::vector<Product> products;  ///< those with the same larger half are adjacent
};

/// Some columns v, in a basis of states that the swaps permute.
struct SectorColumns {
  static constexpr std::size_t width = 8;

  std::vector<std::vector<std::uint8_t>> swaps;          ///< for each edge, the state that each state becomes
  std::vector<std::array<std::int32_t, width>> entries;  ///< for each state; they are 0, 1 or -1
  std::array<int, width> weights{};                      ///< the sum of |weight| |v|^2 is below 2^10
};

/// For each of the plan's multigraphs, the sum over the columns of weight * <v| A(its edges but the held one) |v>.
std::vector<Int128> sector_traces(const HalvesPlan& plan, const SectorColumns& columns);

}  // namespace lcse
