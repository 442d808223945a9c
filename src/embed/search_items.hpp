// The work items of a step that searches the lattice: one for each skeleton, or several slices for a heavy one.
#pragma once

#include <functional>
#include <string_view>
#include <utility>
#include <vector>

#include "embed/search.hpp"

namespace lcse {

class SearchItems {
 public:
  /// A guess at the number of maps that the search for a skeleton visits.
  using Effort = std::function<std::uint64_t(const Multigraph&)>;

  /// `skeletons` are keys, and the empty one is the single vertex. The dearer a map, the fewer a slice should have.
  SearchItems(std::vector<std::string_view> skeletons, std::uint64_t maps_per_slice, const Effort& effort);
  /// For searches of whole skeletons.
  SearchItems(std::vector<std::string_view> skeletons, std::uint64_t maps_per_slice, const Embedder& embedder);

  [[nodiscard]] std::size_t size() const { return first_item_.back(); }
  [[nodiscard]] std::pair<Multigraph, Slice> operator[](std::size_t item) const;

 private:
  std::vector<std::string_view> skeletons_;
  std::vector<std::size_t> first_item_{0};
};

/// The same keys, and that of the single vertex.
std::vector<std::string_view> with_single_vertex(std::vector<std::string_view> skeletons);

}  // namespace lcse
