// Spin-1/2 moments without a Hilbert space.
//
// The moment of a multigraph is the normalised trace of one operator s_i.s_j for each edge, averaged over their
// orderings. Giving each edge a Pauli axis turns it into a sum of signed counts of orderings (see kernel.hpp).
#pragma once

#include <span>
#include <vector>

#include "algebra/integer.hpp"
#include "graphs/multigraph.hpp"

namespace lcse {

/// (n - 1)! times the moment of each connected graph of order n >= 1. This is at most 24! * 3^25 < 2^119.
/// Graphs share the lanes of the kernel, so pass many at once.
std::vector<Int128> pauli_moments(std::span<const Multigraph> graphs);

}  // namespace lcse
