// Spin-1/2 moments with two legs, s_i(tau) . s_j(0), as functions of the imaginary time tau in [0, 1].
//
// Each of the n edges acts at a random time, so a of them fall between the legs with the binomial probability:
//
//     Y(tau) = sum over a of N_a tau^a (1 - tau)^(n - a) / (a! (n - a)!),     N_a from timed_kernel.hpp.
//
// Y is symmetric about tau = 1/2. Integrating by parts, its Fourier transform at the Matsubara frequency nu is
//
//     Y(nu = 0) = g_0,       Y(nu) = -(sum over l >= 1 of g_l / (i nu)^(2l)),
//
// where g_l is -2 times derivative 2l - 1 of Y at tau = 0. These n / 2 + 1 numbers are what the tables hold.
//
// For a double edge with a leg at each end, N = (-12, 12, -12), so Y = -6 + 24 tau (1 - tau), g_0 = -2 and g_1 = -48.
#pragma once

#include <span>
#include <vector>

#include "algebra/integer.hpp"
#include "graphs/multigraph.hpp"

namespace lcse {

/// The legs are drawn as the two single edges of an extra vertex, the clock. It gives them the same axis, as a spin 1/2
/// would, but they act at the times 0 and tau while all other edges are averaged over time.
struct TimedGraph {
  Multigraph graph;
  int clock;
};

/// (n + 1)! g_l for each graph, whose n >= 1 edges do not count the legs. Graphs share the lanes, so pass many at once.
std::vector<std::vector<Integer>> timed_moments(std::span<const TimedGraph> graphs);

}  // namespace lcse
