#include "routes/correlations/pair_sums.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "embed/search_items.hpp"
#include "routes/correlations/pair_tally.hpp"

namespace lcse {
namespace {

/// The weights of each labelled multigraph: for each way to put spins on it, for each pair, the channels.
std::vector<WeightedGraph> pair_weights_on(const Multigraph& skeleton, const std::vector<VertexSpins>& all_spins,
                                           const PairReduction& reduction, int order, int channels) {
  std::vector<WeightedGraph> graphs;
  for_each_multigraph(least_multigraph(skeleton), order, [&](const Multigraph& graph) {
    std::vector<Integer>& weights = graphs.emplace_back(WeightedGraph{graph, {}}).weights;
    weights.reserve(all_spins.size() * triangle_size(graph.vertices) * channels);
    for (const VertexSpins& spins : all_spins) {
      const StoredPairs stored = reduction(graph, spins);
      for (int i = 0; i < graph.vertices; ++i) {
        for (int j = 0; j <= i; ++j) {
          for (int channel = 0; channel < channels; ++channel) weights.push_back(stored.weight(i, j, channel));
        }
      }
    }
  });
  return graphs;
}

}  // namespace

std::vector<VertexSpins> spins_on(const Multigraph& skeleton, const Embedder& embedder,
                                  const std::vector<int>& site_spins) {
  VertexSpins spins{};
  if (std::ranges::min(site_spins) == std::ranges::max(site_spins)) {
    std::fill_n(spins.begin(), skeleton.vertices, site_spins.front());
    return {spins};
  }
  const Symmetry& symmetry = embedder.lattice().symmetry();
  std::vector<int> of_orbit(symmetry.orbit_sizes.size());
  for (std::size_t site = 0; site < site_spins.size(); ++site) of_orbit[symmetry.site_orbit[site]] = site_spins[site];
  const PatternLayout layout({below(skeleton.size)}, embedder.colours(), below(skeleton.vertices), of_orbit.size());
  std::set<VertexSpins> found;
  embedder.count(embedder.plan({.skeleton = skeleton, .symmetric = false}), layout, {}, {},
                 [&](const Pattern& pattern, std::uint64_t /*maps*/) {
                   for (int v = 0; v < skeleton.vertices; ++v) spins[v] = of_orbit[layout.label(pattern, v)];
                   found.insert(spins);
                 });
  return {found.begin(), found.end()};
}

Terms sum_by_pairs(const Embedding& embedding, const PairReduction& weights, const Casimirs& casimirs,
                   const std::vector<int>& site_spins, Timing timing) {
  const Neighbourhood& lattice = embedding.embedder.lattice();
  const PairOrbits orbits(lattice);
  const int channels = channels_of(timing, embedding.order);
  const SearchItems items(embedding.census.skeletons(), std::uint64_t{1} << 23, embedding.embedder);
  const auto compute = [&](std::size_t begin, std::size_t end, Table& rows) {
    const WeightsPerMap per_map(embedding.embedder, embedding.order);
    PairTally tally(embedding.embedder, orbits, site_spins, embedding.order, channels);
    for (std::size_t item = begin; item < end; ++item) {
      const auto [skeleton, slice] = items[item];
      const std::vector<VertexSpins> all_spins = spins_on(skeleton, embedding.embedder, site_spins);
      tally.add(skeleton, all_spins,
                per_map.whole(skeleton, pair_weights_on(skeleton, all_spins, weights, embedding.order, channels)),
                slice);
    }
    tally.write(rows);
  };
  const std::string table = fmt::format("embed/pairs/{}/{}/{}", casimirs.name(), embedding.order, name_of(timing));
  embedding.runner.run({Stage::embed, embedding.order, table, Merge::sum, items.size(), compute});

  // A pair of different vertices stands for both directions.
  Terms terms = read_terms(embedding.runner.table(table));
  for (auto& [term, value] : terms) {
    const PairOrbits::Orbit& orbit = orbits[term.first];
    const int directions = lattice.pairs()[orbit.example].distance == 0 ? 1 : 2;
    value = (value * directions).divided_exactly(weighting_unit(embedding.order) * orbit.size);
  }
  return terms;
}

}  // namespace lcse
