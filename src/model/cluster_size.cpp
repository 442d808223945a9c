#include "model/cluster_size.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "model/adjacency.hpp"
#include "model/connectivity.hpp"

namespace lcse {
namespace {

ClusterSize size_of_sites(const Model& model, const std::vector<int>& sites) {
  bool conserved = model.conserves_sz();
  std::vector<double> by_sz{1};
  for (const int site : sites) {
    const int states = kept_states(model, site);
    conserved = conserved && states == model.spin_of(site).twice + 1;
    std::vector<double> next(by_sz.size() + states - 1);
    for (std::size_t sum = 0; sum < by_sz.size(); ++sum) {
      for (int state = 0; state < states; ++state) next[sum + state] += by_sz[sum];
    }
    by_sz = std::move(next);
  }
  const double states = std::reduce(by_sz.begin(), by_sz.end());
  const double block = conserved ? by_sz[by_sz.size() / 2] : states;
  return {static_cast<int>(sites.size()), states, block, diagonalisation_bytes(block, conserved)};
}

std::vector<int> grown_cluster(const Model& model, const Adjacency& adjacency, int root, int sites) {
  std::vector<std::pair<Cell, int>> waiting{{Cell(adjacency.dimension), root}};
  std::set seen(waiting.begin(), waiting.end());
  std::vector<int> members;
  while (std::ssize(members) < sites && !waiting.empty()) {
    const auto best =
        std::ranges::max_element(waiting, {}, [&](auto& site) { return kept_states(model, site.second); });
    const auto [cell, site] = *best;
    waiting.erase(best);
    members.push_back(site);
    for (int dart = adjacency.first[site]; dart < adjacency.first[site + 1]; ++dart) {
      std::pair there{adjacency.darts[dart].cell, adjacency.darts[dart].to};
      std::ranges::transform(there.first, cell, there.first.begin(), std::plus{});
      if (seen.insert(there).second) waiting.push_back(there);
    }
  }
  return members;
}

}  // namespace

int kept_states(const Model& model, int site) {
  const int all = model.spin_of(site).twice + 1;
  const int levels = model.lattice.sites[site].levels;
  return levels > 0 ? std::min(levels, all) : all;
}

ClusterSize largest_cluster(const Model& model, int sites) {
  const Adjacency adjacency(model.lattice);
  ClusterSize largest;
  for (int root = 0; root < adjacency.sites(); ++root) {
    const ClusterSize size = size_of_sites(model, grown_cluster(model, adjacency, root, sites));
    if (size.block > largest.block) largest = size;
  }
  return largest;
}

bool is_solved_whole(const Model& model, int sites) {
  constexpr double quick_rows = 1500;  // about a second
  constexpr int never_quick = 16;      // sites
  return std::ranges::all_of(connected_components(model.lattice), [&](const Component& piece) {
    if (piece.dimension > 0 || std::ssize(piece.sites) > std::max(sites, never_quick)) return false;
    const ClusterSize size = size_of_sites(model, piece.sites);
    // A field across the axis of an anisotropic model does not conserve Sz.
    return size.sites <= sites || (model.is_isotropic() ? size.block : size.states) <= quick_rows;
  });
}

std::string why_too_large(const Model& model, int sites, double bytes) {
  const auto fits = [&](const ClusterSize& size) { return size.block <= largest_block && size.bytes <= bytes; };
  const ClusterSize size = largest_cluster(model, sites);
  if (fits(size)) return "";
  int fewer = size.sites - 1;
  while (fewer > 1 && !fits(largest_cluster(model, fewer))) --fewer;
  const std::string limit = size.block > largest_block ? fmt::format("the limit is {} rows", largest_block)
                                                       : fmt::format("{:.3g} GB is available", bytes / 1e9);
  return fmt::format(
      "a cluster of {} sites has {:.0f} states, and its largest matrix has {:.0f} rows and needs {:.3g} GB of memory, "
      "but {}; write 'clusters: {}'{}",
      size.sites, size.states, size.block, size.bytes / 1e9, limit, fewer,
      model.is_isotropic() ? "" : ", or keep only the lowest levels of each ion, as with 'levels: 2'");
}

}  // namespace lcse
