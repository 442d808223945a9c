// Sums of weights over all places of multigraphs in the lattice. The multigraphs on one skeleton share a search.
#pragma once

#include <optional>
#include <vector>

#include "embed/search.hpp"
#include "embed/terms.hpp"
#include "reduce/response.hpp"
#include "support/flat_map.hpp"
#include "weights/scale.hpp"

namespace lcse {

/// What is summed, which fixes the meaning of a graph's list of weights.
struct Channels {
  bool free_energy = false;       ///< first the cumulant,
  std::optional<Detail> inverse;  ///< then the inverse's total, rows or lower triangle with the off-diagonal doubled
  /// Or, for graphs with ends, one weight that is summed by the orbit of the pair of sites that they lie on.
  std::span<const std::uint32_t> pair_orbits;
};

struct WeightedGraph {
  Multigraph graph;  ///< in the labelling of its skeleton
  std::vector<Integer> weights;
};

/// Accumulates n! (n+1)! times the sum over the places per cell of weight * x^m / m!, for multigraphs m of order n.
class LatticeSums {
 public:
  LatticeSums(const Embedder& embedder, const Channels& channels, int order);

  /// `graphs` are all labelled multigraphs on the skeleton, and `equivalents` is the number of choices of ends that
  /// these stand for.
  void add(const Multigraph& skeleton, Ends ends, int equivalents, std::vector<WeightedGraph> graphs, Slice slice);

  void write(const Scale& scale, Table& rows) const;

 private:
  struct Entry {
    std::vector<std::uint8_t> repeated_edges;
    std::vector<Integer> weights;
  };

  std::uint32_t times(std::uint32_t monomial, int colour);
  std::uint32_t new_product(std::uint32_t monomial, int colour);
  Integer& sum(std::uint32_t monomial, std::uint32_t channel);
  void add_pattern(const Multigraph& skeleton, const PatternLayout& layout, const std::vector<Entry>& entries,
                   const Pattern& pattern, const Integer& maps);
  [[nodiscard]] Term term_of(std::uint32_t monomial, std::uint32_t channel) const;

  const Embedder& embedder_;
  Channels channels_;
  int order_;
  int colours_;
  std::uint32_t orbits_;
  std::uint32_t dense_channels_;  // channel 0 is the free energy; 1 + label, or 1 + label * orbits + label follow

  std::vector<Term> monomials_{Term{}};
  FlatMap<Term, std::uint32_t> monomial_index_;
  std::vector<std::uint32_t> products_;  // by monomial and colour; 0 if not known yet
  std::vector<Integer> dense_sums_;      // by monomial and channel
  FlatMap<std::uint64_t, Integer> sparse_sums_;
};

}  // namespace lcse
