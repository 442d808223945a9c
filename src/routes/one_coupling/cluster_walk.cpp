#include "routes/one_coupling/cluster_walk.hpp"

#include <map>

namespace lcse {

PlacedSite shifted(PlacedSite site, const Cell& by) {
  for (std::size_t axis = 0; axis < by.size(); ++axis) site.first[axis] += by[axis];
  return site;
}

SitePatch::SitePatch(const Adjacency& adjacency, int root, int cluster_size)
    : sites{{Cell(adjacency.dimension), root}} {
  std::map<PlacedSite, int> numbers{{sites.front(), 0}};
  for (int distance = 0; distance < cluster_size; ++distance) {
    for (const std::size_t end = sites.size(); neighbours.size() < end;) {
      const PlacedSite here = sites[neighbours.size()];
      std::vector<int>& around = neighbours.emplace_back();
      if (here < sites.front()) continue;
      for (int dart = adjacency.first[here.second]; dart < adjacency.first[here.second + 1]; ++dart) {
        const PlacedSite there = shifted({adjacency.darts[dart].cell, adjacency.darts[dart].to}, here.first);
        const auto [entry, is_new] = numbers.emplace(there, sites.size());
        if (is_new) sites.push_back(there);
        around.push_back(entry->second);
      }
    }
  }
  neighbours.resize(sites.size());
}

}  // namespace lcse
