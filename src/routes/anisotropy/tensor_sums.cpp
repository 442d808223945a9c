#include "routes/anisotropy/tensor_sums.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algebra/combinatorics.hpp"
#include "algebra/integer_rows.hpp"
#include "embed/search_items.hpp"
#include "routes/anisotropy/axis_sum.hpp"

namespace lcse {
namespace {

void run_placements(const Embedding& embedding, const Interactions& interactions, const std::string& table) {
  const SearchItems items(with_single_vertex(embedding.census.skeletons()), std::uint64_t{1} << 25, embedding.embedder);
  const auto compute = [&](std::size_t begin, std::size_t end, Table& rows) {
    std::map<std::string, Integer> counts;
    for (std::size_t item = begin; item < end; ++item) {
      const auto [skeleton, slice] = items[item];
      count_placements(embedding.embedder, interactions, skeleton, embedding.order, slice, counts);
    }
    for (const auto& [key, count] : counts) insert_integer(rows, key, count);
  };
  embedding.runner.run({Stage::embed, embedding.order, table, Merge::sum, items.size(), compute});
}

/// n! / m!
Int128 orderings_of(const ColouredGraph& coloured, int order) {
  Int128 orderings = factorials[order];
  for (const Edge edge : coloured.graph) orderings /= factorials[edge.count];
  for (const int loops : coloured.loops) orderings /= factorials[loops];
  return orderings;
}

/// Where a channel of a coloured graph goes in the lattice's sums, and with what factor.
std::pair<std::uint32_t, int> placed_channel(std::uint32_t channel, const PlacedGraph& placement,
                                             const SpinRotation& rotation) {
  if (channel == 0) return {0, 1};
  int factor = 1;
  const auto place = [&](int row) {
    const auto axis = static_cast<int>(std::ranges::find(rotation.axes, row % 3) - rotation.axes.begin());
    factor *= rotation.signs[axis];
    return 3 * placement.orbits[row / 3] + axis;
  };
  const auto [row, column] = AxisSum::entry_of(channel);
  const int placed_row = place(row);
  const int placed_column = place(column);
  // An entry off the diagonal stands for its mirror image too.
  return {AxisSum::channel(placed_row, placed_column),
          row != column && placed_row == placed_column ? 2 * factor : factor};
}

/// Adds the weights of one coloured graph at all its placements.
void add_placements(std::span<const Table::Row> rows, const Interactions& interactions, int order, AxisSum& axis_sum,
                    Tally& sums) {
  const ColouredGraph coloured = PlacedGraph::from_key(rows.front().key).coloured;
  std::map<std::uint32_t, BondPolynomial> weights;
  axis_sum(coloured).drain([&](std::uint32_t monomial, std::uint32_t channel, const Integer& weight) {
    weights[channel].emplace_back(monomial, weight);
  });
  for (Table::Row row : rows) {
    const PlacedGraph placement = PlacedGraph::from_key(row.key);
    const Integer count =
        Integer::take_from(row.value).divided_exactly(factorials[order + 1]) * orderings_of(coloured, order);
    for (const auto& [channel, polynomial] : weights) {
      const auto [placed, sign] = placed_channel(channel, placement, interactions.rotations[placement.rotation]);
      const Integer factor = count * sign;
      for (const auto& [monomial, weight] : polynomial) sums.add(monomial, placed, weight, factor);
    }
  }
}

void run_weighing(const Embedding& embedding, const Interactions& interactions, AxisWeights& weights, bool with_sigma,
                  const Table& placements, const std::string& table) {
  // An item is a coloured graph with all its rows.
  std::vector<Table::Row> rows(placements.size());
  for (std::size_t row = 0; row < rows.size(); ++row) rows[row] = placements[row];
  std::ranges::sort(rows, {}, &Table::Row::key);
  std::vector<std::size_t> first_row;
  for (std::size_t row = 0; row <= rows.size(); ++row) {
    if (row == 0 || row == rows.size() ||
        PlacedGraph::graph_in(rows[row].key) != PlacedGraph::graph_in(rows[row - 1].key)) {
      first_row.push_back(row);
    }
  }
  const auto compute = [&](std::size_t begin, std::size_t end, Table& out) {
    Bundles bundles(interactions);
    AxisSum axis_sum(interactions, weights, bundles, with_sigma);
    Tally sums(AxisSum::channel(3 * static_cast<int>(interactions.orbit_types.size()), 0));
    for (std::size_t item = begin; item < end; ++item) {
      add_placements(std::span(rows).subspan(first_row[item], first_row[item + 1] - first_row[item]), interactions,
                     embedding.order, axis_sum, sums);
    }
    sums.drain([&](std::uint32_t monomial, std::uint32_t channel, const Integer& sum) {
      Term term = bundles.term(monomial);
      term.first = Term::free_energy;
      if (channel != 0) std::tie(term.first, term.second) = AxisSum::entry_of(channel);
      write_term(out, term, sum);
    });
  };
  embedding.runner.run({Stage::weights, embedding.order, table, Merge::sum, first_row.size() - 1, compute});
}

}  // namespace

TensorSums sum_coloured_graphs(const Embedding& embedding, const Interactions& interactions, AxisWeights& weights,
                               bool with_sigma) {
  Runner& runner = embedding.runner;
  const auto name = [&](const char* contents, bool sigma) {
    return fmt::format("embed/{}/{}/free_energy{}", contents, embedding.order, sigma ? "+sigma" : "");
  };
  with_sigma = with_sigma || runner.finished(name("anisotropic", true));
  const std::string table = name("anisotropic", with_sigma);
  const std::string scratch = name("placements", with_sigma);
  if (!runner.finished(table)) {
    run_placements(embedding, interactions, scratch);
    run_weighing(embedding, interactions, weights, with_sigma, runner.table(scratch), table);
  }
  runner.discard(scratch);

  TensorSums sums;
  for (auto& [term, sum] : read_terms(runner.table(table))) {
    (term.first == Term::free_energy ? sums.free_energy : sums.sigma).emplace(term, std::move(sum));
  }
  return sums;
}

}  // namespace lcse
