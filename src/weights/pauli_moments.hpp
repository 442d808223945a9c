// Spin-1/2 moments without a Hilbert space.
//
// The moment of a multigraph is the normalised trace of one operator s_i.s_j for each edge, averaged over their
// orderings. Giving each edge a Pauli axis turns it into a sum of signed counts of orderings (see kernel.hpp).
#pragma once

#include <span>
#include <vector>

#include "algebra/integer.hpp"
#include "graphs/multigraph.hpp"
#include "weights/kernel.hpp"

namespace lcse {

/// (n - 1)! times the moment of each connected graph of order n >= 1. This is at most 24! * 3^25 < 2^119.
/// Graphs share the lanes of the kernel, so pass many at once.
std::vector<Int128> pauli_moments(std::span<const Multigraph> graphs);

/// Products of Pauli matrices, such as s_1^x s_2^y, which together multiply to a multiple of 1.
struct PauliOperators {
  Anticommutation rows{};
  int size = 0;  ///< from 1 to max_edges
};

/// (size - 1)! times the average sign of the orderings of each set, relative to the order of its rows.
std::vector<Int128> cyclic_orderings(std::span<const PauliOperators> sets);

}  // namespace lcse
