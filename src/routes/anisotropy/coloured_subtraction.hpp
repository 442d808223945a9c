// Subcluster subtraction for coloured graphs, on polynomials. Each sum is over the ways to split the edges and loops.
//
//     Z = exp(ln Z)             K(graph) = M(graph) - sum of K(part) M(rest)         one chosen edge is in the part
//     Y = Z X                   X(graph) = Y(graph) - sum of X(part) M(rest)
//     X = Sigma + Sigma x X     Sigma(graph) = X(graph) - sum of Sigma(part) x X(rest)    x is an edge of neither side
//
// Time reversal leaves few terms. M vanishes with a bridge. K and Sigma need a single block, that is a connected part
// without a bridge, and X needs a chain of blocks. Weights are held times the factorial of their rank, so each product
// has a binomial factor.
#pragma once

#include "routes/anisotropy/graph_parts.hpp"

namespace lcse {

/// For one thread.
class ColouredSubtraction {
 public:
  /// The smaller blocks need more detail: `rows` one order below a `total`, and `matrix` otherwise.
  ColouredSubtraction(GraphParts& parts, BondMonomials& monomials, SigmaDetail detail)
      : parts_(parts), monomials_(monomials), detail_(detail) {}

  /// The result lasts until the next call.
  const GraphWeights& operator()(const ColouredGraph& coloured, const GraphMoments& moments);

 private:
  void split_loops(Multigraph closed, int index, Int128 ways);
  void subtract(const Multigraph& closed, Int128 ways);
  void find_moment(const Multigraph& closed, const Blocks& blocks);
  void subtract_connected(const Multigraph& part, VertexSet vertices, WeightTerms moment, Int128 ways);
  void subtract_divided(const Multigraph& part, VertexSet vertices, const Multigraph& open, Int128 ways);
  static void add_outer_product(MatrixSum& sum, const VertexRows& first, const VertexRows& second,
                                const Integer& factor);

  GraphParts& parts_;
  BondMonomials& monomials_;
  SigmaDetail detail_;
  int order_ = 0;
  VertexSums left_;
  GraphWeights weights_;

  MatrixSum cumulant_{monomials_};
  MatrixSum connected_{monomials_};  // X
  MatrixSum sigma_{monomials_};      // Sigma - X
  MatrixSum scratch_{monomials_};
  WeightMatrix moment_;  // of the side without a leaf
  WeightMatrix terms_;
};

}  // namespace lcse
