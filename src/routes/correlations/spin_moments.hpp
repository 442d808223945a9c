// The table of moments of multigraphs that have a spin of their own at each vertex, or two legs at different times.
// Vertices are split one after another (see vertex_splitting.hpp), until only spins 1/2 are left.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "graphs/multigraph.hpp"
#include "support/step.hpp"
#include "weights/scale.hpp"

namespace lcse {

/// Spin::twice at each vertex.
using VertexSpins = PerVertex<std::uint16_t>;

/// In place of a spin: the vertex is the clock of timed_moments.hpp. Its two edges must end on different vertices.
inline constexpr std::uint16_t clock_vertex = 0xffff;

struct SpinGraph {
  Multigraph graph;
  VertexSpins spins;
};

/// s.s for Spin::twice, which the scale supplies for the symbol.
Integer casimir_of(int twice, const Scale& scale);

using SpinGraphVisitor = std::function<void(const SpinGraph&)>;

/// As GraphList in moments.hpp.
struct SpinGraphList {
  std::string name;
  int order = 0;
  std::size_t items = 0;
  std::function<void(std::size_t item, const SpinGraphVisitor& visit)> visit;
};

class SpinMoments {
 public:
  /// The scale may be that of spin 1/2 only if all spins are.
  SpinMoments(Runner& runner, const Scale& scale);

  /// Computes the moments of these connected bridgeless graphs that the table lacks.
  void require(const SpinGraphList& graphs);

  /// The moment of a graph that was required, or g_0, g_1, ... if it has a clock; those left out are 0. They are times
  /// the denominator of the graph's order, which counts the legs.
  [[nodiscard]] std::vector<Integer> operator()(const SpinGraph& graph) const;

 private:
  [[nodiscard]] std::string table_name(int splittable) const;
  void compute_unsplittable(const std::vector<std::string_view>& keys, int order);
  [[nodiscard]] std::vector<Integer> sum_over_splittings(const SpinGraph& whole) const;

  Runner& runner_;
  const Scale& scale_;
  Scale half_scale_{Spin{1}};
  std::vector<Integer> from_half_scale_;  // by order
  std::vector<const Table*> tables_;      // by the number of vertices that are still to be split
};

}  // namespace lcse
