// What the search of a skeleton, or of one piece of it, has found: patterns, with the number of maps that give each.
#pragma once

#include <numeric>
#include <string>
#include <vector>

#include "embed/weighting.hpp"

namespace lcse {

/// What one weight of one multigraph takes from a pattern, as a list of features. For G_20 of a graph that has edge 5
/// twice more than the others do, they are the colour of edge 5, the same again, the row of vertex 2 and the column of
/// vertex 0.
using Features = std::string;

constexpr char colour_feature(int edge) { return static_cast<char>(edge); }
constexpr char row_feature(int vertex) { return static_cast<char>(max_vertices + vertex); }
constexpr char column_feature(int vertex) { return static_cast<char>(2 * max_vertices + vertex); }
inline constexpr int feature_count = 3 * max_vertices;

/// What the weights on a skeleton need to know about one piece of it: these edges, and the sites of these vertices.
/// The ends of a cut count with the large piece.
class PieceFeatures {
 public:
  PieceFeatures(const std::vector<WeightedGraph>& graphs, const Channels& channels, std::uint32_t edges,
                VertexSet vertices);

  /// In the numbering of the piece, as is all that follows.
  [[nodiscard]] Features features(const Multigraph& graph, int weight) const;
  /// The multiplicity that an edge has at least.
  [[nodiscard]] int least(int edge) const { return least_[edge]; }
  /// Sets of edges whose colours need only be counted, as they have one and the same multiplicity in all the graphs.
  /// Each other edge is alone in its set.
  [[nodiscard]] const std::vector<std::uint32_t>& classes() const { return classes_; }
  /// The vertices whose orbit of sites some weight depends on.
  [[nodiscard]] VertexSet with_orbit() const { return with_orbit_; }

 private:
  [[nodiscard]] int number_of(int vertex) const { return count_of(covered_ & below(vertex)); }

  Channels channels_;
  std::uint32_t edges_;
  VertexSet vertices_;
  VertexSet covered_ = 0;
  VertexSet with_orbit_ = 0;
  std::uint32_t repeated_ = 0;
  std::vector<int> least_;
  std::vector<std::uint32_t> classes_;
};

/// The patterns of a piece, by the separation of its ends (see PairLabels). For a whole skeleton that is always 0.
class PieceMaps {
 public:
  PieceMaps(const PieceFeatures& of_needs, PatternLayout of_layout, std::uint32_t separations)
      : needs(of_needs), layout(std::move(of_layout)), words_(layout.bits() / 64 + 1), first_(separations + 1) {}

  void add(const Pattern& pattern, std::uint32_t separation, std::uint64_t maps);
  void clear();
  [[nodiscard]] std::size_t size() const { return separations_.size(); }

  /// Numbers the patterns so that those of a separation run from first(separation) up to first(separation + 1).
  void sort_by_separation();
  [[nodiscard]] std::uint32_t separations() const { return first_.size() - 1; }
  [[nodiscard]] std::uint32_t first(std::uint32_t separation) const { return first_[separation]; }
  [[nodiscard]] std::uint64_t maps_in(std::uint32_t separation) const {
    return std::reduce(maps() + first(separation), maps() + first(separation + 1));
  }
  /// The word of each pattern that holds this field.
  [[nodiscard]] const std::uint64_t* words(PatternLayout::Field field) const {
    return words_[field.position / 64].data();
  }
  [[nodiscard]] const std::uint64_t* maps() const { return maps_.data(); }

  const PieceFeatures& needs;
  const PatternLayout layout;

 private:
  std::vector<std::vector<std::uint64_t>> words_;
  std::vector<std::uint64_t> maps_;
  std::vector<std::uint32_t> separations_;
  std::vector<std::uint32_t> first_;
  std::uint64_t total_maps_ = 0;
};

}  // namespace lcse
