// Sums of weights over all places of multigraphs in the lattice. The multigraphs on one skeleton share a search.
#pragma once

#include <optional>
#include <vector>

#include "embed/tally.hpp"
#include "embed/weighting.hpp"
#include "reduce/response.hpp"

namespace lcse {

/// What is summed, which fixes the meaning of a graph's list of weights.
struct Channels {
  bool free_energy = false;       ///< first the cumulant,
  std::optional<Detail> inverse;  ///< then the inverse's total, rows or lower triangle with the off-diagonal doubled
  /// Or, for graphs with ends, one weight that is summed by the orbit of the pair of sites that they lie on.
  std::span<const std::uint32_t> pair_orbits;

  /// Whether it matters on which kind of site each vertex lies.
  [[nodiscard]] bool labels_sites() const { return inverse.value_or(Detail::total) != Detail::total; }
};

/// Accumulates the sum over the maps per cell, in the units of weighting.hpp.
class LatticeSums {
 public:
  LatticeSums(const Embedder& embedder, const Channels& channels, int order);

  void add(const Multigraph& skeleton, Ends ends, SkeletonWeights weighting, Slice slice);
  /// Adds the maps in which the pieces overlap as well.
  void add(const Multigraph& skeleton, const Cut& cut, const PairLabels& labels, SkeletonWeights weighting,
           Slice slice);

  void write(Table& rows);

 private:
  /// Of a multigraph, each edge as often as it is there beyond the first.
  using Repeats = std::vector<std::uint8_t>;

  [[nodiscard]] std::vector<std::uint32_t> edge_classes(const Multigraph& skeleton,
                                                        const SkeletonWeights& weighting) const;
  /// Calls visit(index of the repeats, monomial) for the multigraphs on one pattern.
  template <class Visitor>
  void for_each_monomial(int edges, const EdgeColours& colours, const std::vector<Repeats>& repeats, Visitor visit);
  /// Calls visit(label of the ends, colours, maps) for the patterns of a piece, and returns the factor for the maps.
  template <class Visitor>
  Int128 search_piece(const Piece& piece, int span, const std::vector<std::uint32_t>& classes, bool symmetric,
                      const PairLabels& labels, Slice slice, Visitor visit) const;
  void close_skeleton(const Integer& factor);
  [[nodiscard]] Term term_of(std::uint32_t monomial, std::uint32_t channel) const;

  const Embedder& embedder_;
  Channels channels_;
  int order_;
  std::uint32_t orbits_;
  Monomials monomials_;
  // Channel 0 is the free energy; 1 + label, or 1 + label * orbits + label follow.
  Tally skeleton_sums_;  // without the weighting's factor, so that they stay small
  Tally sums_;
};

}  // namespace lcse
