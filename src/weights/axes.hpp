// The assignments of Pauli axes to the edges of a multigraph that leave a trace: at each vertex, the axes must multiply
// to a multiple of 1. One assignment stands for all that differ by renaming the axes or swapping parallel edges.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "graphs/topology.hpp"

namespace lcse {

/// The edges with axis x, y and z. Edges are numbered in order, each as often as it is repeated.
using AxisSets = std::array<std::uint32_t, 3>;

/// One way to share the axes among parallel edges. Renamings are the bits of a mask, one for each permutation.
struct AxisChoice {
  AxisSets sets;
  std::int64_t ways;
  std::uint8_t product;    ///< 0 for 1, and 1, 2, 3 for x, y, z, so that multiplying is exclusive or
  std::uint8_t kept_by;    ///< the renamings that leave it as it is
  std::uint8_t raised_by;  ///< those that turn it into a choice which is preferred
};

/// The choices for `count` parallel edges: lists 0 to 3 have those with that product, and list 4 has all.
const std::array<std::vector<AxisChoice>, 5>& axis_choices(int count);

namespace detail {

/// `products` holds two bits for each vertex, and `renamings` those that leave the choices so far as they are.
template <class Visitor>
void assign_axes(const ClosingOrder& ordered, int index, int first_edge, const AxisSets& axes, std::uint64_t products,
                 unsigned renamings, std::int64_t ways, Visitor& visit) {
  if (index == ordered.graph.size) return visit(axes, ways * (6 / count_of(renamings)));
  const Edge edge = ordered.graph.edges[index];
  unsigned list = 4;
  for (const int vertex : Members(ordered.closes[index])) {
    const unsigned needed = products >> (2 * vertex) & 3;
    if (list != 4 && list != needed) return;
    list = needed;
  }
  const std::uint64_t ends = std::uint64_t{1} << (2 * edge.from) | std::uint64_t{1} << (2 * edge.to);
  for (const AxisChoice& choice : axis_choices(edge.count)[list]) {
    if ((choice.raised_by & renamings) != 0) continue;
    AxisSets more = axes;
    for (int axis = 0; axis < 3; ++axis) more[axis] |= choice.sets[axis] << first_edge;
    assign_axes(ordered, index + 1, first_edge + edge.count, more, products ^ ends * choice.product,
                renamings & choice.kept_by, ways * choice.ways, visit);
  }
}

}  // namespace detail

/// Calls visit(axes, number of assignments that it stands for).
template <class Visitor>
void for_each_assignment(const ClosingOrder& ordered, Visitor visit) {
  detail::assign_axes(ordered, 0, 0, {}, 0, below(6), 1, visit);
}

}  // namespace lcse
