#include "embed/sum_steps.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "series/combinatorics.hpp"

namespace lcse {
namespace {

using AddSkeleton = std::function<void(LatticeSums& sums, const Multigraph& skeleton, Slice slice)>;

/// Runs a step whose items are the skeletons, with the heavy ones cut into slices.
void run_sum(const Embedding& embedding, const std::string& table, const Channels& channels, const AddSkeleton& add) {
  if (embedding.runner.finished(table)) return;
  constexpr std::uint64_t maps_per_slice = std::uint64_t{1} << 27;
  constexpr std::uint64_t most_slices = 1 << 16;
  const std::vector<std::string_view>& skeletons = embedding.census.skeletons();
  std::vector<std::size_t> first_item{0};
  std::map<std::pair<int, int>, std::uint64_t> slices_by_size;
  for (const std::string_view key : skeletons) {
    const Multigraph skeleton = Multigraph::from_key(key);
    std::uint64_t& slices = slices_by_size[{skeleton.vertices, skeleton.size}];
    if (slices == 0) slices = std::min(embedding.embedder.effort(skeleton) / maps_per_slice + 1, most_slices);
    first_item.push_back(first_item.back() + slices);
  }
  const auto compute = [&](std::size_t begin, std::size_t end, Table& rows) {
    LatticeSums sums(embedding.embedder, channels, embedding.order);
    for (std::size_t item = begin; item < end; ++item) {
      const auto next = std::ranges::upper_bound(first_item, item);
      const Slice slice{static_cast<std::uint32_t>(item - next[-1]), static_cast<std::uint32_t>(next[0] - next[-1])};
      add(sums, Multigraph::from_key(skeletons[next - first_item.begin() - 1]), slice);
    }
    sums.write(embedding.scale, rows);
  };
  embedding.runner.run({Stage::embed, embedding.order, table, Merge::sum, first_item.back(), compute});
}

Terms read_sums(const Embedding& embedding, const std::string& table) {
  Terms terms = read_terms(embedding.runner.table(table));
  for (auto& [term, value] : terms) value = value.divided_exactly(factorials[embedding.order + 1]);
  return terms;
}

std::string closed_table(int order, const Channels& channels) {
  return fmt::format("embed/closed/{}/{}{}{}", order, channels.free_energy ? "free_energy" : "",
                     channels.free_energy && channels.inverse ? "+" : "",
                     channels.inverse ? name_of(*channels.inverse) : "");
}

void append_inverse_weights(Response response, Detail detail, int vertices, std::vector<Integer>& weights) {
  if (detail == Detail::total) return weights.push_back(std::move(response.inverse_total));
  for (int i = 0; i < vertices; ++i) {
    if (detail == Detail::rows) weights.push_back(std::move(response.inverse_rows[i]));
    for (int j = 0; detail == Detail::matrix && j <= i; ++j) {
      weights.push_back(response.inverse[triangle_index(i, j)] * (i == j ? 1 : 2));
    }
  }
}

/// The symmetric part of a matrix that was summed from lower triangles.
Terms symmetrised(const Terms& terms) {
  Terms result = terms;
  for (const auto& [term, value] : terms) result[{term.second, term.first, term.powers}] += value;
  for (auto& [term, value] : result) value = value.divided_exactly(2);
  return result;
}

/// Moves from a finished table into `sums` whatever it has of the channels still wanted.
void take_finished(const Embedding& embedding, const Channels& stored, Channels& wanted, ClosedSums& sums) {
  const bool free_energy = wanted.free_energy && stored.free_energy;
  const bool inverse = wanted.inverse && stored.inverse >= wanted.inverse;
  const std::string table = closed_table(embedding.order, stored);
  if (!(free_energy || inverse) || !embedding.runner.finished(table)) return;
  for (auto& [term, value] : read_sums(embedding, table)) {
    const bool is_free_energy = term.first == Term::free_energy;
    if (is_free_energy ? free_energy : inverse)
      (is_free_energy ? sums.free_energy : sums.inverse).emplace(term, std::move(value));
  }
  if (inverse && stored.inverse == Detail::matrix) sums.inverse = symmetrised(sums.inverse);
  if (free_energy) wanted.free_energy = false;
  if (inverse) wanted.inverse.reset();
}

}  // namespace

ClosedSums sum_closed_graphs(const Embedding& embedding, const Channels& wanted, const Cumulants& cumulants,
                             const InverseSusceptibility& inverse) {
  ClosedSums result;
  Channels left = wanted;
  for (const bool free_energy : {true, false}) {
    for (const std::optional<Detail> detail :
         {std::optional<Detail>(), {Detail::total}, {Detail::rows}, {Detail::matrix}}) {
      take_finished(embedding, {free_energy, detail, {}}, left, result);
    }
  }
  if (!left.free_energy && !left.inverse) return result;

  const Channels channels = left;
  run_sum(embedding, closed_table(embedding.order, channels), channels,
          [&](LatticeSums& sums, const Multigraph& skeleton, Slice slice) {
            std::vector<WeightedGraph> graphs;
            for_each_multigraph(least_multigraph(skeleton), embedding.order, [&](const Multigraph& graph) {
              std::vector<Integer>& weights = graphs.emplace_back(WeightedGraph{graph, {}}).weights;
              if (channels.free_energy) weights.push_back(cumulants(graph));
              if (const auto detail = channels.inverse)
                append_inverse_weights(inverse(graph, *detail), *detail, graph.vertices, weights);
            });
            sums.add(skeleton, std::nullopt, 1, std::move(graphs), slice);
          });
  take_finished(embedding, channels, left, result);
  return result;
}

namespace {

/// Calls visit(multigraph, the same with its closing edge).
template <class Visitor>
void for_each_closed(const EndsOrbit& ends, int order, Visitor visit) {
  for_each_multigraph(ends.least, order, [&](const Multigraph& graph) {
    Multigraph closed = graph;
    closed.join(ends.first, ends.second);
    visit(graph, closed);
  });
}

}  // namespace

GraphList correlator_graphs(const Census& census, int order) {
  const auto list = [&census, order](std::size_t item, const GraphVisitor& visit) {
    for (const EndsOrbit& ends : correlated_ends(Multigraph::from_key(census.skeletons()[item]), order)) {
      for_each_closed(ends, order, [&](const Multigraph&, const Multigraph& closed) { visit(closed); });
    }
  };
  return {fmt::format("correlators/{}", order), order, census.skeletons().size(), list};
}

Terms sum_open_graphs(const Embedding& embedding, std::span<const std::uint32_t> pair_orbits,
                      const Cumulants& cumulants) {
  const std::string table = fmt::format("embed/open/{}", embedding.order);
  run_sum(embedding, table, {false, std::nullopt, pair_orbits},
          [&](LatticeSums& sums, const Multigraph& skeleton, Slice slice) {
            for (const EndsOrbit& ends : correlated_ends(skeleton, embedding.order)) {
              std::vector<WeightedGraph> graphs;
              for_each_closed(ends, embedding.order, [&](const Multigraph& graph, const Multigraph& closed) {
                graphs.push_back({graph, {cumulants(closed)}});
              });
              sums.add(skeleton, std::pair(ends.first, ends.second), 2 * ends.pairs, std::move(graphs), slice);
            }
          });
  return read_sums(embedding, table);
}

// A site lies in fewer than (12 z)^n connected multisets of n bonds, each with at most (n + 1)^2 pairs of vertices.
mpz_class sum_bound(const Adjacency& adjacency, int order) {
  mpz_class bound = (Integer(factorials[order]) * factorials[order + 1]).to_mpz();
  for (int bond = 0; bond < order; ++bond) bound *= 12 * adjacency.max_neighbours() + 1;
  return bound * adjacency.sites() * (order + 1) * (order + 1);
}

}  // namespace lcse
