// Which graphs of a spin-1/2 model with one coupling are weighed by traces, and which one multigraph at a time.
//
// A multigraph with n edges and V vertices has n - V + 1 loops. Its cost as a multigraph grows with the loops, and that
// of a trace with the vertices, so traces take the graphs with many loops. Neither side needs the other: a part of a
// graph has no more vertices than the whole, and a connected part of a bridgeless graph has fewer loops.
#pragma once

namespace lcse {

/// Traces of more vertices would need gigabytes for each thread.
inline constexpr int max_traced_vertices = 15;

/// The most vertices that a multigraph of this order has if it has more than `most_loops` loops, or 0 if none has.
int traced_vertices(int order, int most_loops);

}  // namespace lcse
