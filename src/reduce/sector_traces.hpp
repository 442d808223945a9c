// Traces of products of exchange operators s_i.s_j = 2 P_ij - 1, summed over their orderings. P_ij swaps two spins.
//
// For a multiset a of edges, the sum A(a) over its distinct orderings is a symmetric matrix, and obeys
//
//     A(a) = sum over the different edges f in a of (2 P_f - 1) A(a - f).
//
// If a falls apart, its components commute. Then the sum may run over one component c alone, times |a| / |c|.
//
// The trace is cyclic, so one edge e is held in front. The other edges of a multigraph are split into halves a and b in
// every way, and each split adds the trace of (2 P_e - 1) A(a) A(b). Multigraphs on one skeleton share many halves.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "algebra/integer.hpp"

namespace lcse {

/// A column of (2 P_e - 1) A(a) sums to at most 3^9 * 8! < 2^30 in magnitude, and A(b) is at most 3^7 * 7! < 2^24.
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
  /// Adds `ways` times the trace for two halves to the sum of one multigraph.
  struct Product {
    std::uint32_t larger;
    std::uint32_t smaller;
    std::uint32_t graph;
    std::uint32_t ways;
  };

  int held = 0;
  std::vector<Size> sizes;  ///< from 1 up to that of the larger halves
  bool equal_halves = false;
  std::vector<Product> products;  ///< those with the same larger half are adjacent
};

/// A basis that the swaps permute: for each edge, the number of the state that each state becomes.
using SectorSwaps = std::vector<std::vector<std::uint8_t>>;

/// Adds to the sum of each multigraph.
void add_sector_traces(const HalvesPlan& plan, const SectorSwaps& swaps, std::span<Int128> sums);

}  // namespace lcse
