#include "graphs/cluster_graph.hpp"

#include <algorithm>
#include <numeric>

namespace lcse {
namespace {

/// The last step of the generator SplitMix64.
std::uint64_t scrambled(std::uint64_t word) {
  word += 0x9e3779b97f4a7c15;
  word = (word ^ word >> 30) * 0xbf58476d1ce4e5b9;
  word = (word ^ word >> 27) * 0x94d049bb133111eb;
  return word ^ word >> 31;
}

std::ptrdiff_t distinct_labels(std::vector<std::uint64_t> labels) {
  std::ranges::sort(labels);
  return std::unique(labels.begin(), labels.end()) - labels.begin();
}

VertexMap composed(const VertexMap& first, const VertexMap& second) {
  VertexMap product = first;
  for (int& image : product) image = second[image];
  return product;
}

int moved_vertices(const VertexMap& map) {
  int moved = 0;
  for (int vertex = 0; vertex < std::ssize(map); ++vertex) moved += map[vertex] != vertex ? 1 : 0;
  return moved;
}

}  // namespace

void ClusterGraph::add(int from, int to, int colour) { colours_[from * vertices_ + to] += scrambled(colour); }

/// Mixes the labels of its neighbours into that of each vertex, until that tells no more vertices apart.
ClusterGraph::Labels ClusterGraph::refined(Labels labels) const {
  Labels next(vertices_);
  for (std::ptrdiff_t before = 0, now = distinct_labels(labels); now > before && now < vertices_;) {
    for (int from = 0; from < vertices_; ++from) {
      next[from] = scrambled(labels[from] + 3 * at(from, from));
      for (int to = 0; to < vertices_; ++to) {
        if (to != from && at(from, to) != 0) next[from] += scrambled(labels[to] ^ at(from, to));
      }
    }
    labels.swap(next);
    before = now;
    now = distinct_labels(labels);
  }
  return labels;
}

VertexMap ClusterGraph::standard_numbers() const {
  Labels labels = refined(Labels(vertices_));
  VertexMap by_label(vertices_);
  std::iota(by_label.begin(), by_label.end(), 0);
  const auto label_of = [&](int vertex) { return labels[vertex]; };
  for (int round = 0; round < vertices_; ++round) {
    std::ranges::stable_sort(by_label, {}, label_of);
    // Vertices that nothing tells apart are nearly always equivalent, so it does not matter which one is singled out.
    const auto tie = std::ranges::adjacent_find(by_label, {}, label_of);
    if (tie == by_label.end()) break;
    labels[*tie] = scrambled(labels[*tie]);
    labels = refined(std::move(labels));
  }
  VertexMap numbers(vertices_);
  for (int number = 0; number < vertices_; ++number) numbers[by_label[number]] = number;
  return numbers;
}

bool ClusterGraph::keeps_colours(const VertexMap& partial, int vertex) const {
  for (int other = 0; other < vertices_; ++other) {
    if (partial[other] < 0) continue;
    if (at(vertex, other) != at(partial[vertex], partial[other])) return false;
    if (at(other, vertex) != at(partial[other], partial[vertex])) return false;
  }
  return true;
}

/// Pairs the first vertex that has no image yet with each that it may swap with, and last with itself.
void ClusterGraph::find_mirrors(const Labels& labels, VertexMap& partial, std::vector<VertexMap>& found) const {
  constexpr std::size_t enough = 256;
  const int vertex = static_cast<int>(std::ranges::find(partial, -1) - partial.begin());
  if (vertex == vertices_) return found.push_back(partial);
  for (int image = vertices_ - 1; image >= vertex && found.size() < enough; --image) {
    if (partial[image] >= 0 || labels[image] != labels[vertex]) continue;
    partial[vertex] = image;
    partial[image] = vertex;
    if (keeps_colours(partial, vertex)) find_mirrors(labels, partial, found);
    partial[vertex] = partial[image] = -1;
  }
}

std::vector<VertexMap> ClusterGraph::commuting_mirrors() const {
  constexpr std::size_t largest_group = 16;
  VertexMap partial(vertices_, -1);
  std::vector<VertexMap> mirrors;
  find_mirrors(refined(Labels(vertices_)), partial, mirrors);
  // The more vertices a mirror moves, the more evenly it divides the states of a cluster.
  std::ranges::stable_sort(mirrors, std::greater{}, moved_vertices);
  std::iota(partial.begin(), partial.end(), 0);
  std::vector<VertexMap> group{partial};
  for (const VertexMap& mirror : mirrors) {
    const auto is_new = [&](const VertexMap& old) {
      return old != mirror && composed(old, mirror) == composed(mirror, old);
    };
    if (group.size() == largest_group || !std::ranges::all_of(group, is_new)) continue;
    for (std::size_t i = 0, size = group.size(); i < size; ++i) group.push_back(composed(group[i], mirror));
  }
  return group;
}

}  // namespace lcse
