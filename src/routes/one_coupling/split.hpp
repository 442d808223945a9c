// Which graphs of a spin-1/2 model with one coupling are weighed by traces, and which one multigraph at a time.
//
// A multigraph with n edges and V vertices has n - V + 1 loops. Its own cost grows with the loops, and that of a trace
// with the vertices, so traces take the graphs with many loops. Neither side needs the other: a part of a graph has no
// more vertices than the whole, and no more loops.
#pragma once

#include <optional>

#include "model/adjacency.hpp"
#include "model/results.hpp"

namespace lcse {

/// Choices that are otherwise made for speed. The series do not depend on them, so each checks the others.
struct Tracing {
  std::optional<int> most_loops{};  ///< multigraphs with more loops are left to the traces
  std::optional<bool> by_sites{};  ///< whether to trace clusters of sites in place of skeletons, where that can be done
};

/// The skeletons with up to so many vertices are traced at `order`, if the multigraphs keep `loops` loops. Those keep
/// more if the largest skeletons of the top order would not fit a Sector.
int traced_vertices(int order, int top_order, int loops);

class TraceSplit {
 public:
  TraceSplit(const Model& model, const Adjacency& adjacency, const Orders& orders, std::optional<int> most_loops);

  /// At this order, the cumulants are needed of the multigraphs with more vertices than this. It is 0 for all.
  [[nodiscard]] int cumulants_above(int order) const;
  /// The same for the weights of the inverse susceptibility.
  [[nodiscard]] int inverse_above(int order) const;
  /// The skeletons with up to so many vertices are traced.
  [[nodiscard]] int traced(int order) const;

 private:
  [[nodiscard]] int vertices(int order, std::optional<int> top_order, bool inverse) const;

  bool applies_;
  Orders orders_;
  std::optional<int> most_loops_;
};

}  // namespace lcse
