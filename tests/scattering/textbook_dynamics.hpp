// The linked-cluster expansion of <Sz_i(tau) Sz_j>, from matrices on each connected cluster of bonds. It is there to
// check the program, with which it shares only the numbering of vertices.
#pragma once

#include "model/results.hpp"

namespace lcse::test {

/// The three series by pairs, for plain bonds between any spins but the symbol.
Results textbook_dynamics(const Model& model, int order);

}  // namespace lcse::test
