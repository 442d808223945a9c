// The assignments of Pauli axes to the edges of a multigraph that leave a trace: at each vertex, the axes must multiply
// to a multiple of 1. One assignment stands for all that differ by renaming the axes or swapping parallel edges.
//
// An edge taken four times has two: xxxx, which stands for 3 assignments, and xxyy, which stands for 18.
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
  std::uint8_t raised_by;  ///< those that give it more x, or as many and more y; the result stands for it then
};

/// By the number of parallel edges: lists 0 to 3 have the choices with that product, and list 4 has all.
using AxisChoices = std::array<std::array<std::vector<AxisChoice>, 5>, max_edges + 1>;
const AxisChoices& axis_choices();

template <class Visitor>
class Assignments {
 public:
  Assignments(const ClosingOrder& ordered, Visitor visit) : visit_(visit) {
    int first = 0;
    Link* link = links_.data();
    for (const Edge edge : ordered.graph) {
      const VertexSet closes = ordered.closes[link - links_.data()];
      const int closed = has(closes, edge.from) ? edge.from : edge.to;
      *link++ = {axis_choices()[edge.count].data(),
                 std::uint64_t{1} << (2 * edge.from) | std::uint64_t{1} << (2 * edge.to),
                 first,
                 2 * closed,
                 2 * (closes == edge.ends() ? edge.other(closed) : closed),
                 closes != 0};
      first += edge.count;
    }
    end_ = link;
    assign(links_.data(), {}, 0, below(6), 1);
  }

 private:
  /// A bundle of parallel edges. Where it is the last at a vertex, its product is fixed.
  struct Link {
    const std::vector<AxisChoice>* lists;
    std::uint64_t ends;
    int first_edge;
    int closed;  // the shifts in `products` of the vertices that it closes, which may be one
    int also_closed;
    bool closes;
  };

  /// `products` holds the product of the axes so far at each vertex, in two bits, and `renamings` those that leave the
  /// choices so far as they are.
  void assign(const Link* link, const AxisSets& axes, std::uint64_t products, unsigned renamings, std::int64_t ways) {
    if (link == end_) return visit_(axes, renamings == 1 ? 6 * ways : ways * (6 / count_of(renamings)));
    const unsigned needed = products >> link->closed & 3;
    if (needed != (products >> link->also_closed & 3)) return;
    for (const AxisChoice& choice : link->lists[link->closes ? needed : 4]) {
      if ((choice.raised_by & renamings) != 0) continue;
      AxisSets more = axes;
      for (int axis = 0; axis < 3; ++axis) more[axis] |= choice.sets[axis] << link->first_edge;
      assign(link + 1, more, products ^ link->ends * choice.product, renamings & choice.kept_by, ways * choice.ways);
    }
  }

  Visitor visit_;
  std::array<Link, max_edges + 1> links_;
  const Link* end_;
};

/// Calls visit(axes, number of assignments that it stands for).
template <class Visitor>
void for_each_assignment(const ClosingOrder& ordered, Visitor visit) {
  const Assignments<Visitor> assignments(ordered, visit);
}

}  // namespace lcse
