#include "routes/anisotropy/tensor_sums.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algebra/combinatorics.hpp"

namespace lcse {
namespace {

/// The sums of one task.
class PlacementSums {
 public:
  PlacementSums(const Interactions& interactions, ColouredWeights::Weigher& weigher, SigmaDetail detail)
      : interactions_(interactions), weigher_(weigher), detail_(detail) {}

  /// Adds the weights of one coloured graph at all its placements.
  void add(std::span<const Table::Row> rows) {
    const ColouredGraph coloured = PlacedGraph::from_key(rows.front().key).coloured;
    const int order = coloured.order();
    const StoredWeights weights = weigher_(coloured);
    WeightMatrix cumulant;
    weights.cumulant(cumulant);
    const WeightMatrix sigma = detail_ ? weights.sigma(*detail_) : WeightMatrix();
    for (Table::Row row : rows) {
      const Integer count = Integer::take_from(row.value).divided_exactly(factorials[order + 1]) * coloured.orderings();
      for (const WeightTerm& term : cumulant) free_energy_.add(0, 0, term, count);
      add_sigma(sigma, PlacedGraph::from_key(row.key), count);
    }
  }

  void write(Table& rows) {
    const auto powers = [&](const WeightTerm& entry) { return weigher_.monomials.term(entry.monomial).powers; };
    for (const WeightTerm& entry : free_energy_.take()) {
      write_term(rows, {Term::free_energy, Term::summed, powers(entry)}, entry.value);
    }
    for (const WeightTerm& entry : sigma_.take()) {
      for (int copy = 0; copy < interactions_.copies_of_axis(); ++copy) {
        write_term(rows, {entry.row + copy, entry.column + copy, powers(entry)}, entry.value);
      }
    }
  }

 private:
  void add_sigma(const WeightMatrix& sigma, const PlacedGraph& placement, const Integer& count) {
    const SpinRotation& rotation = interactions_.rotations[placement.rotation];
    std::array<int, 3> unturned{};
    for (int axis = 0; axis < 3; ++axis) unturned[rotation.axes[axis]] = axis;
    const Integer negative = count * -1;
    for (const WeightTerm& term : sigma) {
      const int row = 3 * placement.orbits[term.row / 3] + unturned[term.row % 3];
      const int column = 3 * placement.orbits[term.column / 3] + unturned[term.column % 3];
      if (column > row) continue;
      sigma_.add(row, column, term, rotation.signs[row % 3] == rotation.signs[column % 3] ? count : negative);
    }
  }

  const Interactions& interactions_;
  ColouredWeights::Weigher& weigher_;
  SigmaDetail detail_;
  MatrixSum free_energy_{weigher_.monomials};
  MatrixSum sigma_{weigher_.monomials};
};

TensorSums read_tensor_sums(const Table& table, SigmaDetail detail) {
  TensorSums sums{.detail = detail};
  for (auto& [term, sum] : read_terms(table)) {
    (term.first == Term::free_energy ? sums.free_energy : sums.sigma).emplace(term, std::move(sum));
  }
  return sums;
}

std::string table_of_format_2(const char* contents, int order, bool has_sigma) {
  return fmt::format("embed/{}/{}/free_energy{}", contents, order, has_sigma ? "+sigma" : "");
}

/// What a stopped run of that format had of this order is of no more use.
void discard_format_2(Runner& runner, int order) {
  for (const bool has_sigma : {true, false}) {
    const std::string sums = table_of_format_2("anisotropic", order, has_sigma);
    if (!runner.finished(sums)) runner.discard(sums);
    runner.discard(table_of_format_2("placements", order, has_sigma));
  }
}

}  // namespace

TensorSums sum_coloured_graphs(const Embedding& embedding, const Interactions& interactions, ColouredWeights& weights,
                               SigmaDetail detail, bool is_last) {
  Runner& runner = embedding.runner;
  // Whole matrices of the last order would be by far the largest table, and nothing needs them twice.
  const auto contents = [](SigmaDetail one, bool stored) { return name_of(one) + std::string(stored ? "" : "_top"); };
  const auto name = [&](const std::string& part) { return fmt::format("embed/tensor/{}/{}", embedding.order, part); };
  for (const SigmaDetail more : sigma_details) {
    for (const bool stored : {true, false}) {
      const std::string table = name(contents(more, stored));
      if (more >= detail && (stored || is_last) && runner.finished(table)) {
        ColouredList::discard(runner, embedding.order, contents(more, stored));
        return read_tensor_sums(runner.table(table), more);
      }
    }
  }

  const bool stored = !is_last || detail != Detail::matrix || interactions.isotropic;
  const std::string table = name(contents(detail, stored));
  ColouredList graphs(embedding, interactions, contents(detail, stored));
  weights.require(graphs, detail, stored);
  const auto compute = [&](std::size_t begin, std::size_t end, Table& rows) {
    weights.with_weigher([&](ColouredWeights::Weigher& weigher) {
      PlacementSums sums(interactions, weigher, detail);
      for (std::size_t item = begin; item < end; ++item) sums.add(graphs.placements(item));
      sums.write(rows);
    });
  };
  runner.run({stored ? Stage::embed : Stage::weights, embedding.order, table, Merge::sum, graphs.items, compute});
  graphs.discard();
  discard_format_2(runner, embedding.order);
  return read_tensor_sums(runner.table(table), detail);
}

std::optional<TensorSums> sums_of_format_2(Runner& runner, int order, bool with_sigma) {
  for (const bool has_sigma : {true, false}) {
    const std::string table = table_of_format_2("anisotropic", order, has_sigma);
    if ((has_sigma || !with_sigma) && runner.finished(table)) {
      return read_tensor_sums(runner.table(table), has_sigma ? SigmaDetail(Detail::matrix) : std::nullopt);
    }
  }
  return std::nullopt;
}

}  // namespace lcse
