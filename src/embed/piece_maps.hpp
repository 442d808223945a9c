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

/// The edges of a skeleton that lie in one piece, and the vertices whose sites it answers for.
class Share {
 public:
  Share(const std::vector<WeightedGraph>& graphs, const Channels& channels, std::uint32_t edges, VertexSet vertices);

  /// In the numbering of the piece, as is all that follows.
  [[nodiscard]] Features features(const Multigraph& graph, int weight) const;
  /// The multiplicity that an edge has at least.
  [[nodiscard]] int least(int edge) const { return least_[edge]; }
  /// Edges that have one and the same multiplicity in all the graphs are a class, and each of the others is its own.
  [[nodiscard]] const std::vector<std::uint32_t>& classes() const { return classes_; }
  /// The vertices that some weight belongs to.
  [[nodiscard]] VertexSet sited() const { return sited_; }
  [[nodiscard]] bool has_repeats(int edge) const { return has(repeated_, edge); }

 private:
  [[nodiscard]] int number_of(int vertex) const { return count_of(covered_ & below(vertex)); }

  Channels channels_;
  std::uint32_t edges_;
  VertexSet vertices_;
  VertexSet covered_ = 0;
  VertexSet sited_ = 0;
  std::uint32_t repeated_ = 0;
  std::vector<int> least_;
  std::vector<std::uint32_t> classes_;
};

/// A place is where the ends of a piece land: an orbit of pairs of sites. A whole skeleton has only place 0.
class PieceMaps {
 public:
  PieceMaps(const Share& of_share, PatternLayout of_layout, std::uint32_t places)
      : share(of_share), layout(std::move(of_layout)), words_(layout.bits() / 64 + 1), first_(places + 1) {}

  void add(const Pattern& pattern, std::uint32_t place, std::uint64_t maps);
  void clear();
  [[nodiscard]] std::size_t size() const { return places_.size(); }

  /// Numbers the patterns so that those of a place run from first(place) up to first(place + 1).
  void sort_by_place();
  [[nodiscard]] std::uint32_t places() const { return first_.size() - 1; }
  [[nodiscard]] std::uint32_t first(std::uint32_t place) const { return first_[place]; }
  [[nodiscard]] std::uint64_t maps_in(std::uint32_t place) const {
    return std::reduce(maps() + first(place), maps() + first(place + 1));
  }
  /// The word of each pattern that holds this field.
  [[nodiscard]] const std::uint64_t* words(PatternLayout::Field field) const {
    return words_[field.position / 64].data();
  }
  [[nodiscard]] const std::uint64_t* maps() const { return maps_.data(); }

  const Share& share;
  const PatternLayout layout;

 private:
  std::vector<std::vector<std::uint64_t>> words_;
  std::vector<std::uint64_t> maps_;
  std::vector<std::uint32_t> places_;
  std::vector<std::uint32_t> first_;
  std::uint64_t total_maps_ = 0;
};

}  // namespace lcse
