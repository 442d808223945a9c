// Each pair of vertices of a skeleton has a search of its own, which records where the two lie. The counts are gathered
// by colouring first, so that the weights of a colouring are looked up once.
#include "routes/pair_tensors/tensor_pair_sums.hpp"

#include <fmt/format.h>

#include <tuple>

#include "algebra/combinatorics.hpp"
#include "embed/search_items.hpp"
#include "routes/correlations/pair_orbits.hpp"

namespace lcse {
namespace {

/// For the vertices i and j, the number of maps that put them on each orbit of pairs.
using PairCounts = std::map<std::tuple<int, int, std::uint32_t>, Integer>;
using CountsByColouring = std::map<std::pair<EdgeColours, PerVertex<std::uint16_t>>, PairCounts>;

/// The sums of one task, per cell and times (n + 1)!. Two different vertices count in one direction.
class TensorTally {
 public:
  TensorTally(const Embedding& embedding, const Interactions& interactions, const PairOrbits& orbits,
              ColouredWeights::Weigher& weigher)
      : embedding_(embedding), interactions_(interactions), orbits_(orbits), weigher_(weigher) {}

  void add(const Multigraph& skeleton, Slice slice) {
    const std::vector<ColouredGraph> graphs = looped_multigraphs(skeleton, embedding_.order, interactions_);
    if (graphs.empty()) return;
    const Integer per_map = factorials[embedding_.order + 1] / count_automorphisms(skeleton);
    for (const auto& [colouring, counts] : count_maps(skeleton, slice)) {
      for (const WeightTerm& term : weights_of(graphs, {colouring.first, colouring.second}, per_map)) {
        const int i = term.row / 3;
        const int j = term.column / 3;
        const auto end = counts.lower_bound({i, j + 1, 0});
        for (auto entry = counts.lower_bound({i, j, 0}); entry != end; ++entry) {
          const std::uint32_t channel = 9 * std::get<2>(entry->first) + 3 * (term.row % 3) + term.column % 3;
          sums_.add(term.monomial, channel, term.value, entry->second);
        }
      }
    }
  }

  void write(Table& rows) {
    sums_.drain([&](std::uint32_t monomial, std::uint32_t channel, const Integer& sum) {
      const auto place = static_cast<std::int32_t>(channel);
      write_term(rows, {place / 9, place % 9, weigher_.monomials.term(monomial).powers}, sum);
    });
  }

 private:
  [[nodiscard]] CountsByColouring count_maps(const Multigraph& skeleton, Slice slice) const {
    const Embedder& embedder = embedding_.embedder;
    const std::vector<int>& orbit_of = embedder.lattice().symmetry().site_orbit;
    CountsByColouring all;
    for_each_colouring(embedder, skeleton, slice, [&](const Colouring& colouring, const Integer& maps) {
      PairCounts& counts = all[{colouring.colours, colouring.orbits}];
      for (int vertex = 0; vertex < skeleton.vertices; ++vertex) {
        const SiteCode site = std::ranges::find(orbit_of, colouring.orbits[vertex]) - orbit_of.begin();
        counts[{vertex, vertex, orbits_.of(embedder.lattice().pair_of(site, site))}] += maps;
      }
    });
    for (int i = 0; i < skeleton.vertices; ++i) {
      for (int j = 0; j < i; ++j) {
        for_each_colouring_with_ends(
            embedder, skeleton, {i, j}, orbits_.of_pairs(), slice,
            [&](const Colouring& colouring, const PlacedEnds& ends, const Integer& maps) {
              all[{colouring.colours, colouring.orbits}][{ends.from, ends.to, ends.label}] += maps;
            });
      }
    }
    return all;
  }

  /// The sum of n! / m! Sigma over the multigraphs.
  WeightMatrix weights_of(const std::vector<ColouredGraph>& graphs, const Colouring& colouring, const Integer& factor) {
    for (ColouredGraph graph : graphs) {
      graph.colours = colouring.colours;
      bool fits = true;
      for (int vertex = 0; vertex < graph.graph.vertices; ++vertex) {
        graph.types[vertex] = interactions_.orbit_types[colouring.orbits[vertex]];
        fits = fits && (graph.loops[vertex] == 0 || interactions_.has_single_ion(graph.types[vertex]));
      }
      if (!fits) continue;
      const Integer ways = factor * graph.orderings();
      for (const WeightTerm& term : weigher_(graph).sigma(Detail::matrix))
        weights_.add(term.row, term.column, term, ways);
    }
    return weights_.take();
  }

  const Embedding& embedding_;
  const Interactions& interactions_;
  const PairOrbits& orbits_;
  ColouredWeights::Weigher& weigher_;
  MatrixSum weights_{weigher_.monomials};
  Tally sums_{Tally::any_channels};
};

}  // namespace

Terms sum_tensors_by_pairs(const Embedding& embedding, const Interactions& interactions,
                           const ColouredWeights& weights) {
  const Neighbourhood& lattice = embedding.embedder.lattice();
  const PairOrbits orbits(lattice, Neighbourhood::Pairs::ordered);
  const SearchItems items(with_single_vertex(embedding.census.skeletons()), std::uint64_t{1} << 20, embedding.embedder);
  const auto compute = [&](std::size_t begin, std::size_t end, Table& rows) {
    weights.with_weigher([&](ColouredWeights::Weigher& weigher) {
      TensorTally tally(embedding, interactions, orbits, weigher);
      for (std::size_t item = begin; item < end; ++item) tally.add(items[item].first, items[item].second);
      tally.write(rows);
    });
  };
  const std::string table = fmt::format("embed/tensor_pairs/sigma/{}", embedding.order);
  embedding.runner.run({Stage::embed, embedding.order, table, Merge::sum, items.size(), compute});

  Terms both_ways;
  for (const auto& [term, value] : read_terms(embedding.runner.table(table))) {
    both_ways[term] += value;
    const Neighbourhood::Pair& pair = lattice.pairs()[orbits[term.first].example];
    if (pair.distance == 0) continue;
    const auto reverse = static_cast<std::int32_t>(orbits.of(lattice.pair_of(pair.target, pair.source)));
    both_ways[{reverse, 3 * (term.second % 3) + term.second / 3, term.powers}] += value;
  }
  for (auto& [term, value] : both_ways) {
    value = value.divided_exactly(Integer(factorials[embedding.order + 1]) * orbits[term.first].size);
  }
  return both_ways;
}

}  // namespace lcse
