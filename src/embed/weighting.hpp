// What each map of a skeleton into the lattice is worth.
//
// Sums of order n are held in units of 1 / (n! (n+1)!^2). The n! clears the 1 / m! of a multigraph, and one (n+1)! its
// automorphisms. The other lets a correction for overlaps be shared evenly among the labellings of a multigraph.
//
// A labelling is one way to lay a multigraph on its skeleton: a triangle with one edge doubled has three. A place of
// the triangle in the lattice is met by six maps, so each map counts each labelling with 1/6 of its weight.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "algebra/integer.hpp"
#include "embed/cut.hpp"
#include "support/table.hpp"

namespace lcse {

struct WeightedGraph {
  Multigraph graph;  ///< in the labelling of its skeleton
  std::vector<Integer> weights;
  bool summed = false;  ///< whether it is a skeleton with the sum of n! / m! times the weights of its multigraphs m
};

/// Each injective map of the skeleton adds factor * weight * x^m for each multigraph m listed.
struct SkeletonWeights {
  std::vector<WeightedGraph> graphs;
  Integer factor;
  /// Whether the skeleton's automorphisms leave the list as it is.
  bool symmetric = true;

  /// Drops the graphs without weight, and moves what all weights have in common into the factor.
  void simplify();
};

/// (n+1)!^2
Integer weighting_unit(int order);

/// Turns the weights of all labelled multigraphs on a skeleton into a SkeletonWeights. With one colour they all give
/// the same monomial, so the skeleton stands for them.
class WeightsPerMap {
 public:
  WeightsPerMap(const Embedder& embedder, int order, const Channels& channels = {})
      : embedder_(embedder), order_(order), channels_(channels) {}

  /// From now on, makes up for the overlaps in this table of OverlapSums.
  void correct_for(const Table& overlaps) {
    if (!overlaps.empty()) overlaps_.push_back(&overlaps);
  }

  /// For a search of the whole skeleton.
  [[nodiscard]] SkeletonWeights whole(const Multigraph& skeleton, std::vector<WeightedGraph> graphs) const;
  /// For a skeleton that is cut. One labelling of each multigraph stands for all.
  [[nodiscard]] SkeletonWeights cut(const Multigraph& skeleton, std::vector<WeightedGraph> graphs) const;

 private:
  /// Weights that are equal because an isomorphism takes one to the other, by the key of that class.
  using Classes = std::unordered_map<std::string, std::vector<Integer*>>;

  void count_orderings(const Multigraph& skeleton, std::vector<WeightedGraph>& graphs) const;
  [[nodiscard]] Classes classify(std::vector<WeightedGraph>& graphs) const;
  [[nodiscard]] Integer overlap(const std::string& key) const;

  const Embedder& embedder_;
  int order_;
  Channels channels_;
  std::vector<const Table*> overlaps_;
};

/// Collects what the overlaps of cut skeletons add in excess, for each class of weights.
class OverlapSums {
 public:
  OverlapSums(const Embedder& embedder, const Channels& channels) : embedder_(embedder), channels_(channels) {}

  /// Takes the result of WeightsPerMap::cut.
  void add(const SkeletonWeights& weighting, const Cut& cut);
  void write(Table& rows) const;

 private:
  const Embedder& embedder_;
  Channels channels_;
  std::unordered_map<std::string, std::vector<Integer>> sums_;  // by canonical key, and in its numbering
};

}  // namespace lcse
