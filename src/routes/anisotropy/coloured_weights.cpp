#include "routes/anisotropy/coloured_weights.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "support/invariant.hpp"

namespace lcse {

ColouredWeights::Weigher::Weigher(const ColouredWeights& weights, SigmaDetail detail)
    : monomials(weights.interactions_.couplings),
      weights_(weights),
      detail_(detail),
      bundles_(weights.interactions_, monomials),
      forms_(weights.interactions_),
      axis_sum_(weights.interactions_, monomials, bundles_, detail, std::cref(weights.axis_moments_)),
      parts_(weights.interactions_, monomials, bundles_, std::bind_front(&Weigher::look_up, this)),
      subtraction_(parts_, monomials, detail) {}

StoredWeights ColouredWeights::Weigher::look_up(const ColouredGraph& block, const PerVertex<std::uint16_t>& numbers) {
  const PlacedGraph form = forms_(block, numbers);
  const auto row = weights_.find(PlacedGraph::graph_in(form.key()), block.order(), std::nullopt);
  if (!row) report_broken("an earlier step has computed the weights of every smaller graph");
  return {*row, form, weights_.interactions_.rotations[form.rotation], monomials};
}

std::string ColouredWeights::Weigher::compute_row(const ColouredGraph& coloured) {
  const GraphMoments moments = weights_.interactions_.isotropic
                                   ? weights_.isotropic_moments_(coloured, detail_.has_value())
                                   : axis_sum_(coloured);
  return subtraction_(coloured, moments).encode(coloured, detail_, monomials, scratch_);
}

StoredWeights ColouredWeights::Weigher::operator()(const ColouredGraph& coloured) {
  PerVertex<std::uint16_t> numbers;
  std::iota(numbers.begin(), numbers.end(), 0);
  const PlacedGraph form = forms_(weights_.as_stored(coloured), numbers);
  std::optional<std::string_view> row = weights_.find(PlacedGraph::graph_in(form.key()), coloured.order(), detail_);
  if (!row) row = row_ = compute_row(form.coloured);
  StoredWeights stored(*row, form, weights_.interactions_.rotations[form.rotation], monomials);
  if (!weights_.interactions_.isotropic) return stored;
  couplings_ = {{0, 0, 0, 1}};
  for (int edge = 0; edge < coloured.graph.size; ++edge) {
    const std::vector<BundleChoice>& entries = bundles_.of_bonds(coloured.colours[edge], 1).choices;
    for (int copy = 0; copy < coloured.graph.edges[edge].count; ++copy) {
      scratch_.multiply(couplings_, entries.empty() ? WeightTerms() : entries.front().factor, couplings_);
    }
  }
  stored.scale(couplings_);
  return stored;
}

ColouredGraph ColouredWeights::as_stored(ColouredGraph coloured) const {
  if (interactions_.isotropic) coloured.colours = {};
  return coloured;
}

std::string ColouredWeights::key_of(const ColouredList& graphs, std::size_t item) const {
  return std::string(PlacedGraph::graph_in(PlacedGraph{as_stored(graphs.graph(item))}.key()));
}

std::string ColouredWeights::table_name(int order, SigmaDetail detail) const {
  return fmt::format("reduce/coloured/{}/{}/{}", interactions_.fingerprint, order, name_of(detail));
}

std::optional<std::string_view> ColouredWeights::find(std::string_view key, int order, SigmaDetail detail) const {
  for (std::size_t index = 0; index < sigma_details.size() && sigma_details[index] >= detail; ++index) {
    if (const std::optional<std::string_view> row = tables_.at(order - 1)[index]->find(key)) return row;
  }
  return std::nullopt;
}

void ColouredWeights::with_weigher(const std::function<void(Weigher&)>& work) const {
  std::unique_ptr<Weigher> weigher;
  if (const std::scoped_lock lock(mutex_); !idle_.empty()) {
    weigher = std::move(idle_.back());
    idle_.pop_back();
  }
  if (!weigher) weigher = std::make_unique<Weigher>(*this, detail_);
  work(*weigher);
  const std::scoped_lock lock(mutex_);
  idle_.push_back(std::move(weigher));
}

/// The items are all the graphs, and not just those that are missing, so that they are the same on resuming.
void ColouredWeights::require_moments(const ColouredList& graphs, const std::vector<std::size_t>& missing) {
  if (interactions_.isotropic) return isotropic_moments_.require(graphs, missing, detail_.has_value());
  const auto list = [&](std::size_t begin, std::size_t end, const AxisMoments::Visitor& visit) {
    const auto note = [&](std::span<const AxisGraph> wanted) {
      visit(wanted);
      return std::vector<Integer>(wanted.size());
    };
    with_weigher([&](Weigher& weigher) {
      AxisSum axis_sum(interactions_, weigher.monomials, weigher.bundles_, detail_, note);
      for (std::size_t item = begin; item < end; ++item) {
        if (std::ranges::binary_search(missing, item)) axis_sum(graphs.graph(item));
      }
    });
  };
  axis_moments_.require(graphs.name, graphs.order, graphs.items, list);
}

void ColouredWeights::require(const ColouredList& graphs, SigmaDetail detail, bool stored) {
  while (std::ssize(tables_) < graphs.order) {
    auto& by_detail = tables_.emplace_back();
    for (std::size_t index = 0; index < sigma_details.size(); ++index) {
      by_detail[index] = &runner_.table(table_name(static_cast<int>(tables_.size()), sigma_details[index]));
    }
  }
  detail_ = detail;
  idle_.clear();
  std::vector<std::size_t> missing;
  std::string last;
  for (std::size_t item = 0; item < graphs.items; ++item) {
    const std::string key = key_of(graphs, item);
    if (std::exchange(last, key) != key && !find(key, graphs.order, detail)) missing.push_back(item);
  }
  require_moments(graphs, missing);
  if (!stored) return;

  const auto compute = [&](std::size_t begin, std::size_t end, Table& rows) {
    with_weigher([&](Weigher& weigher) {
      for (const std::size_t item : std::span(missing).subspan(begin, end - begin)) {
        rows.insert(key_of(graphs, item), weigher.compute_row(as_stored(graphs.graph(item))));
      }
    });
  };
  runner_.run({Stage::weights, graphs.order, table_name(graphs.order, detail), Merge::fill, missing.size(), compute});
  idle_.clear();
}

void ColouredWeights::require(const Embedding& embedding, Detail detail) {
  ColouredList graphs(embedding, interactions_, fmt::format("weights_{}", name_of(detail)));
  require(graphs, detail);
  graphs.discard();
}

Terms ColouredWeights::sigma(const ColouredGraph& coloured) const {
  Terms terms;
  if (coloured.order() == 0) {
    for (int axis = 0; axis < 3; ++axis) terms[{axis, axis}] = interactions_.free_spin(coloured.types[0]);
    return terms;
  }
  with_weigher([&](Weigher& weigher) {
    for (const WeightTerm& entry : weigher(coloured).sigma(Detail::matrix)) {
      for (int copy = 0; copy < interactions_.copies_of_axis(); ++copy) {
        terms[{entry.row + copy, entry.column + copy, weigher.monomials.term(entry.monomial).powers}] = entry.value;
      }
    }
  });
  return terms;
}

}  // namespace lcse
