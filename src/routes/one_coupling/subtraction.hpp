// From the terms F of skeletons as clusters to their weights W.
//
// F(S) is the sum of W(A) over the connected sets A of its edges. Those are many, so inclusion and exclusion first
// picks out the sets that hold certain edges B:
//
//     sum over C in B of (-1)^|C| F(S - C)  =  sum over A that hold B of W(A).
//
// With half the edges in B, each side has the square root of the terms. For the path a-b-c and B = {ab}, this reads
// F(abc) - F(bc) = W(abc) + W(ab). W(A) vanishes at orders below the cost of A, and F adds up over components.
#pragma once

#include <functional>

#include "graphs/skeleton.hpp"

namespace lcse {

/// Receives a connected part of a skeleton, as the edges of `graph` among some of its vertices.
using PartVisitor = std::function<void(const Multigraph& graph, VertexSet vertices, int sign)>;

/// W(skeleton) is the sum of sign * F over the `clusters` and of sign * W over the `weights`. No part costs more than
/// `order`, and those in `weights` have fewer edges than the skeleton. The closure is closed or leafless.
void for_each_subtraction(const Multigraph& skeleton, Closure closure, int order, const PartVisitor& clusters,
                          const PartVisitor& weights);

}  // namespace lcse
