// Exact traces over all states of a skeleton's spins, with every edge at the same coupling.
//
// They are those of H = sum over edges of s_i.s_j + a constant, divided by the number of states. The constant keeps the
// powers of H small, and cancels in every susceptibility and in ln Z from order 2.
#pragma once

#include <vector>

#include "algebra/integer.hpp"
#include "routes/one_coupling/powers.hpp"

namespace lcse {

struct ClusterTraces {
  int vertices;
  int constant;
  std::vector<Integer> moments{};              ///< [n] is Tr H^n
  std::vector<std::vector<Integer>> rows{};    ///< [n][i] is Tr(H^n s_i S), with S the sum of all s_j = 2 Sz_j
  std::vector<std::vector<Integer>> matrix{};  ///< [n][triangle_index(i, j)] sums Tr(H^a s_i H^b s_j) over a + b = n
};

/// For a connected skeleton of at most Sector::max_spins vertices, and orders from 1 to limits::order.
/// Without a matrix it gives the moments alone.
ClusterTraces trace_cluster(const Multigraph& skeleton, TraceOrders orders);

}  // namespace lcse
