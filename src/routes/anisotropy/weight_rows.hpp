// The weights of one coloured graph, and their stored form.
//
// M is the graph's term in Z and K that in ln Z. X is its term in the matrix of static susceptibilities between spins,
// and Sigma that in the part of X which no single bond divides.
//
// In a uniform field, all sites of one type feel the same field if they have the same g. So the top order of a series
// needs only the sums of Sigma over the vertices of each type, on both sides, and the order below needs them on one
// side. These are the details `total` and `rows`. Such a sum is kept at the first vertex of its type.
#pragma once

#include <optional>

#include "reduce/response.hpp"
#include "routes/anisotropy/placements.hpp"
#include "routes/anisotropy/weight_matrix.hpp"

namespace lcse {

/// How much of Sigma is wanted; nothing for the free energy alone.
using SigmaDetail = std::optional<Detail>;

inline constexpr std::array<SigmaDetail, 4> sigma_details{Detail::matrix, Detail::rows, Detail::total, std::nullopt};

const char* name_of(SigmaDetail detail);

/// Where the vertices go on one side of a matrix: each to the first of its type, or else to itself.
struct VertexSums {
  VertexSums() = default;
  VertexSums(const ColouredGraph& coloured, bool summed);

  /// For a row or column, 3 * vertex + axis.
  int operator()(int index) const { return 3 * first[index / 3] + index % 3; }

  bool by_type = false;
  PerVertex<std::uint8_t> first{};
};

struct GraphWeights {
  WeightMatrix cumulant;
  WeightMatrix moment;
  WeightMatrix sigma;
  WeightMatrix susceptibility;

  /// Lists of terms, each after its length in bytes. K and M come first, and then the total of Sigma, or else one list
  /// for the rows of each vertex: of Sigma and of X summed by type, and then of the whole Sigma and X.
  [[nodiscard]] std::string encode(const ColouredGraph& coloured, SigmaDetail detail, const BondMonomials& monomials,
                                   MatrixSum& scratch) const;
};

/// A stored row, read in the labelling and the axes of another graph of the same form.
class StoredWeights {
 public:
  enum class Kind : std::uint8_t { sigma, susceptibility };

  /// `form.orbits` has the number that each vertex is to get. No two may be equal.
  StoredWeights(std::string_view row, const PlacedGraph& form, const SpinRotation& rotation, BondMonomials& monomials);

  /// All weights are then read times this polynomial, which must last.
  void scale(WeightTerms factor) { factor_ = factor; }

  /// These append their terms.
  void cumulant(WeightMatrix& terms) const { read(0, std::nullopt, terms); }
  void moment(WeightMatrix& terms) const { read(1, std::nullopt, terms); }
  /// The three rows of a vertex. The detail must be `matrix`, or `rows` if they may be summed by type.
  void rows(Kind kind, int vertex, bool by_type, WeightMatrix& terms) const;
  /// A symmetric matrix that has the same sums as Sigma, as far as this detail asks for them. Terms may repeat.
  [[nodiscard]] WeightMatrix sigma(Detail detail) const;

 private:
  /// A polynomial has no first row.
  void read(std::size_t list, std::optional<int> first_row, WeightMatrix& terms) const;

  BondMonomials& monomials_;
  int vertices_;
  PerVertex<std::uint16_t> numbers_;
  PerVertex<std::uint16_t> types_;
  std::array<int, 3> axes_{};  // for each stored axis
  std::array<int, 3> signs_{};
  std::optional<WeightTerms> factor_;  // only for weights that are constants
  std::string_view row_;
  std::size_t lists_ = 0;
  std::array<std::size_t, 2 + 4 * max_edges> starts_;
};

}  // namespace lcse
