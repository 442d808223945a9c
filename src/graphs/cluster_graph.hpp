// A small graph whose vertices and directed edges have colours, such as a cluster with its kinds of sites and bonds.
#pragma once

#include <cstdint>
#include <vector>

namespace lcse {

/// The image of each vertex.
using VertexMap = std::vector<int>;

class ClusterGraph {
 public:
  explicit ClusterGraph(int vertices) : vertices_(vertices), colours_(static_cast<std::size_t>(vertices) * vertices) {}

  /// Adds an edge in one direction, or colours a vertex if `from` equals `to`. Parallel edges are allowed.
  void add(int from, int to, int colour);

  /// New numbers for the vertices, which make isomorphic graphs equal. A rare, very regular graph may have several
  /// such forms. So equal forms prove an isomorphism, and a missed one costs only time.
  [[nodiscard]] VertexMap standard_numbers() const;

  /// A group of symmetries that commute and are their own inverses, as mirrors are. Element i ^ j is the product of
  /// elements i and j, and element 0 is the identity.
  [[nodiscard]] std::vector<VertexMap> commuting_mirrors() const;

 private:
  using Labels = std::vector<std::uint64_t>;

  [[nodiscard]] std::uint64_t at(int from, int to) const { return colours_[from * vertices_ + to]; }
  [[nodiscard]] Labels refined(Labels labels) const;
  [[nodiscard]] bool keeps_colours(const VertexMap& partial, int vertex) const;
  void find_mirrors(const Labels& labels, VertexMap& partial, std::vector<VertexMap>& found) const;

  int vertices_;
  std::vector<std::uint64_t> colours_;  // a hash of the edges from one vertex to another; 0 for none
};

}  // namespace lcse
