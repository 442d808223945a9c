#include "embed/search_items.hpp"

#include <algorithm>

namespace lcse {

SearchItems::SearchItems(std::vector<std::string_view> skeletons, std::uint64_t maps_per_slice, const Effort& effort)
    : skeletons_(std::move(skeletons)) {
  constexpr std::uint64_t most_slices = 1 << 16;
  for (const std::string_view key : skeletons_) {
    const std::uint64_t slices = effort(Multigraph::from_key(key)) / maps_per_slice + 1;
    first_item_.push_back(first_item_.back() + std::min(slices, most_slices));
  }
}

SearchItems::SearchItems(std::vector<std::string_view> skeletons, std::uint64_t maps_per_slice,
                         const Embedder& embedder)
    : SearchItems(std::move(skeletons), maps_per_slice, std::cref(embedder.estimates())) {}

std::pair<Multigraph, Slice> SearchItems::operator[](std::size_t item) const {
  const auto next = std::ranges::upper_bound(first_item_, item);
  return {Multigraph::from_key(skeletons_[next - first_item_.begin() - 1]),
          {static_cast<std::uint32_t>(item - next[-1]), static_cast<std::uint32_t>(next[0] - next[-1])}};
}

std::vector<std::string_view> with_single_vertex(std::vector<std::string_view> skeletons) {
  skeletons.emplace_back();
  return skeletons;
}

}  // namespace lcse
