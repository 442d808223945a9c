#include "embed/sum_steps.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algebra/combinatorics.hpp"
#include "embed/search_items.hpp"

namespace lcse {
namespace {

using AddSkeleton = std::function<void(LatticeSums& sums, const Multigraph& skeleton, Slice slice)>;
using ListGraphs = std::function<std::vector<WeightedGraph>(const Multigraph& skeleton)>;

/// Runs a step whose items are the skeletons, with the heavy ones in slices.
void run_sum(const Embedding& embedding, const std::string& table, const Channels& channels, const Cutter& cutter,
             const AddSkeleton& add) {
  if (embedding.runner.finished(table)) return;
  constexpr std::uint64_t maps_per_slice = std::uint64_t{1} << 27;
  const SearchItems items(embedding.census.skeletons(), maps_per_slice, [&](const Multigraph& skeleton) {
    const std::uint64_t maps = embedding.embedder.estimates()(skeleton);
    const std::optional<Cut> cut = maps < maps_per_slice ? std::nullopt : cutter(skeleton);
    return cut ? cut->large.maps : maps;
  });
  const auto compute = [&](std::size_t begin, std::size_t end, Table& rows) {
    LatticeSums sums(embedding.embedder, channels, embedding.order);
    for (std::size_t item = begin; item < end; ++item) {
      const auto [skeleton, slice] = items[item];
      add(sums, skeleton, slice);
    }
    sums.write(rows);
  };
  embedding.runner.run({Stage::embed, embedding.order, table, Merge::sum, items.size(), compute});
}

Terms read_sums(const Embedding& embedding, const std::string& table) {
  const Integer unit = weighting_unit(embedding.order);
  Terms terms;
  for (const auto& [packed, value] : read_terms(embedding.runner.table(table))) {
    Term term = packed;
    for (Integer& digit : embedding.scale.digits(value.divided_exactly(unit))) {
      if (!digit.is_zero()) terms.emplace(term, std::move(digit));
      ++term.powers[0];
    }
  }
  return terms;
}

std::string table_name(const char* kind, const Embedding& embedding, const Channels& channels) {
  return fmt::format("embed/{}/{}/{}/{}{}{}", kind, embedding.scale.name(), embedding.order,
                     channels.free_energy ? "free_energy" : "", channels.free_energy && channels.inverse ? "+" : "",
                     channels.inverse ? name_of(*channels.inverse) : "") +
         embedding.part;
}

/// Overlaps change the weights of skeletons with fewer vertices, which may be cut in turn: one step for each number.
/// Returns the names of the tables.
std::vector<std::string> sum_overlaps(const Embedding& embedding, const Channels& channels, const Cutter& cutter,
                                      const ListGraphs& graphs_on, WeightsPerMap& per_map) {
  std::map<int, std::vector<std::string_view>, std::greater<>> by_vertices;
  for (const std::string_view key : embedding.census.skeletons()) {
    const Multigraph skeleton = Multigraph::from_key(key);
    if (cutter.considers(skeleton)) by_vertices[skeleton.vertices].push_back(key);
  }
  std::vector<std::string> tables;
  for (const auto& level : by_vertices) {
    const std::vector<std::string_view>& keys = level.second;
    const auto compute = [&](std::size_t begin, std::size_t end, Table& rows) {
      OverlapSums sums(embedding.embedder, channels);
      for (std::size_t item = begin; item < end; ++item) {
        const Multigraph skeleton = Multigraph::from_key(keys[item]);
        if (const auto cut = cutter(skeleton)) sums.add(per_map.cut(skeleton, graphs_on(skeleton)), *cut);
      }
      sums.write(rows);
    };
    tables.push_back(fmt::format("{}/{}", table_name("excess", embedding, channels), level.first));
    embedding.runner.run({Stage::embed, embedding.order, tables.back(), Merge::sum, keys.size(), compute});
    per_map.correct_for(embedding.runner.table(tables.back()));
  }
  return tables;
}

void run_closed_sum(const Embedding& embedding, const Channels& channels, const ListGraphs& graphs_on) {
  const Cutter cutter(embedding.embedder, embedding.order, embedding.cutting, channels);
  WeightsPerMap per_map(embedding.embedder, embedding.order, channels);
  const std::vector<std::string> scratch = sum_overlaps(embedding, channels, cutter, graphs_on, per_map);
  std::optional<PairLabels> labels;
  if (!scratch.empty()) labels.emplace(embedding.embedder.lattice());
  run_sum(embedding, table_name("sums", embedding, channels), channels, cutter,
          [&](LatticeSums& sums, const Multigraph& skeleton, Slice slice) {
            if (const auto cut = cutter(skeleton)) {
              sums.add(skeleton, *cut, *labels, per_map.cut(skeleton, graphs_on(skeleton)), slice);
            } else {
              sums.add(skeleton, per_map.whole(skeleton, graphs_on(skeleton)), slice);
            }
          });
  for (const std::string& table : scratch) embedding.runner.discard(table);
}

void append_inverse_weights(const StoredResponse& response, Detail detail, int vertices,
                            std::vector<Integer>& weights) {
  if (detail == Detail::total) return weights.push_back(response.inverse_total());
  for (int i = 0; i < vertices; ++i) {
    if (detail == Detail::rows) weights.push_back(response.inverse_row(i));
    for (int j = 0; detail == Detail::matrix && j <= i; ++j) {
      weights.push_back(response.inverse(i, j) * (i == j ? 1 : 2));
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
  // Release 1.0 called these tables "closed". It cut skeletons otherwise, which matters only until they are finished.
  std::string table = table_name("sums", embedding, stored);
  if (!embedding.runner.finished(table)) table = table_name("closed", embedding, stored);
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
                             const InverseSusceptibility& inverse, const SummedWeights& summed) {
  ClosedSums result;
  Channels left = wanted;
  for (const bool free_energy : {true, false}) {
    for (const std::optional<Detail> detail :
         {std::optional<Detail>(), {Detail::total}, {Detail::rows}, {Detail::matrix}}) {
      take_finished(embedding, {free_energy, detail}, left, result);
    }
  }
  if (!left.free_energy && !left.inverse) return result;

  const Channels channels = left;
  const SummedWeights::LookUp look_up = summed.vertices > 0 ? summed.compute(channels) : nullptr;
  run_closed_sum(embedding, channels, [&](const Multigraph& skeleton) -> std::vector<WeightedGraph> {
    if (skeleton.vertices <= summed.vertices) return {{skeleton, look_up(skeleton), true}};
    std::vector<WeightedGraph> graphs;
    for_each_multigraph(least_multigraph(skeleton), embedding.order, [&](const Multigraph& graph) {
      std::vector<Integer>& weights = graphs.emplace_back(WeightedGraph{graph, {}}).weights;
      if (channels.free_energy) weights.push_back(cumulants(graph));
      if (const auto detail = channels.inverse)
        append_inverse_weights(inverse(graph), *detail, graph.vertices, weights);
    });
    return graphs;
  });
  take_finished(embedding, channels, left, result);
  return result;
}

// A site lies in fewer than (12 z)^n connected multisets of n bonds, each with at most (n + 1)^2 pairs of vertices.
mpz_class sum_bound(const Adjacency& adjacency, int order) {
  mpz_class bound = Integer(factorials[order]).to_mpz();
  for (int bond = 0; bond < order; ++bond) bound *= 12 * adjacency.max_neighbours() + 1;
  return bound * adjacency.sites() * (order + 1) * (order + 1);
}

}  // namespace lcse
