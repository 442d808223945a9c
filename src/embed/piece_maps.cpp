#include "embed/piece_maps.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "support/invariant.hpp"

namespace lcse {

PieceFeatures::PieceFeatures(const std::vector<WeightedGraph>& graphs, const Channels& channels, std::uint32_t edges,
                             VertexSet vertices)
    : channels_(channels), edges_(edges), vertices_(vertices) {
  std::map<int, std::uint32_t> by_multiplicity;
  for (const int edge : Members(edges)) {
    covered_ |= graphs.front().graph.edges[edge].ends();
    const auto count = [&](const WeightedGraph& entry) { return entry.graph.edges[edge].count; };
    const auto [fewest, most] = std::ranges::minmax_element(graphs, {}, count);
    const std::uint32_t member = bit(static_cast<int>(least_.size()));
    least_.push_back(count(*fewest));
    (count(*fewest) == count(*most) ? by_multiplicity[least_.back()] : repeated_) |= member;
  }
  for (const auto& same : by_multiplicity) classes_.push_back(same.second);
  for (const int edge : Members(repeated_)) classes_.push_back(bit(edge));
  for (const WeightedGraph& entry : graphs) {
    for (int weight = 0; channels.labels_sites() && weight < std::ssize(entry.weights); ++weight) {
      if (entry.weights[weight].is_zero()) continue;
      for (const int vertex : Members(channels.vertices_of(weight) & vertices)) with_orbit_ |= bit(number_of(vertex));
    }
  }
}

Features PieceFeatures::features(const Multigraph& graph, int weight) const {
  Features features;
  int number = 0;
  for (const int edge : Members(edges_)) {
    features.append(graph.edges[edge].count - least_[number], colour_feature(number));
    ++number;
  }
  const VertexSet ends = channels_.vertices_of(weight);
  if (ends == 0) return features;
  const int row = static_cast<int>(std::bit_width(ends)) - 1;
  const int column = std::countr_zero(ends);
  if (has(vertices_, row)) features += row_feature(number_of(row));
  if (has(vertices_, column) && channels_.inverse == Detail::matrix) features += column_feature(number_of(column));
  return features;
}

void PieceMaps::add(const Pattern& pattern, std::uint32_t separation, std::uint64_t maps) {
  for (std::size_t word = 0; word < words_.size(); ++word) words_[word].push_back(pattern.words[word]);
  maps_.push_back(maps);
  separations_.push_back(separation);
  ensure(!__builtin_add_overflow(total_maps_, maps, &total_maps_), "one search counts fewer than 2^64 maps");
}

void PieceMaps::clear() {
  for (std::vector<std::uint64_t>& words : words_) words.clear();
  maps_.clear();
  separations_.clear();
  total_maps_ = 0;
}

void PieceMaps::sort_by_separation() {
  ensure(size() >> 32 == 0, "a piece has fewer than 2^32 patterns");
  std::ranges::fill(first_, 0);
  for (const std::uint32_t separation : separations_) ++first_[separation + 1];
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  if (separations() == 1) return;
  std::vector<std::uint64_t> sorted(size());
  const auto sort = [&](std::vector<std::uint64_t>& values) {
    std::vector<std::uint32_t> next = first_;
    for (std::size_t i = 0; i < values.size(); ++i) sorted[next[separations_[i]]++] = values[i];
    values.swap(sorted);
  };
  for (std::vector<std::uint64_t>& words : words_) sort(words);
  sort(maps_);
}

}  // namespace lcse
