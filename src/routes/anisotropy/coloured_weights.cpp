#include "routes/anisotropy/coloured_weights.hpp"

#include <fmt/format.h>

#include <numeric>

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
                                   ? weights_.isotropic_moments_(coloured, detail_.has_value(), bundles_, scratch_)
                                   : axis_sum_(coloured);
  return subtraction_(coloured, moments).encode(coloured, detail_, monomials, scratch_);
}

StoredWeights ColouredWeights::Weigher::operator()(const ColouredGraph& coloured) {
  PerVertex<std::uint16_t> numbers;
  std::iota(numbers.begin(), numbers.end(), 0);
  const PlacedGraph form = forms_(coloured, numbers);
  std::optional<std::string_view> row = weights_.find(PlacedGraph::graph_in(form.key()), coloured.order(), detail_);
  if (!row) row = row_ = compute_row(form.coloured);
  return {*row, form, weights_.interactions_.rotations[form.rotation], monomials};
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
void ColouredWeights::require_moments(const ColouredList& graphs) {
  const auto is_missing = [&](const ColouredGraph& coloured) {
    return !find(PlacedGraph::graph_in(PlacedGraph{coloured}.key()), graphs.order, detail_);
  };
  if (interactions_.isotropic) return isotropic_moments_.require(graphs, detail_.has_value(), is_missing);
  const auto list = [&](std::size_t begin, std::size_t end, const AxisMoments::Visitor& visit) {
    const auto note = [&](std::span<const AxisGraph> wanted) {
      visit(wanted);
      return std::vector<Integer>(wanted.size());
    };
    with_weigher([&](Weigher& weigher) {
      AxisSum axis_sum(interactions_, weigher.monomials, weigher.bundles_, detail_, note);
      for (std::size_t item = begin; item < end; ++item) {
        if (const ColouredGraph coloured = graphs.graph(item); is_missing(coloured)) axis_sum(coloured);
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
  require_moments(graphs);
  if (!stored) return;

  std::vector<std::size_t> missing;
  for (std::size_t item = 0; item < graphs.items; ++item) {
    if (!find(graphs.key(item), graphs.order, detail)) missing.push_back(item);
  }
  const auto compute = [&](std::size_t begin, std::size_t end, Table& rows) {
    with_weigher([&](Weigher& weigher) {
      for (const std::size_t item : std::span(missing).subspan(begin, end - begin)) {
        rows.insert(graphs.key(item), weigher.compute_row(graphs.graph(item)));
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
    for (WeightTerm& entry : weigher(coloured).sigma(Detail::matrix)) {
      terms[{entry.row, entry.column, weigher.monomials.term(entry.monomial).powers}] = std::move(entry.value);
    }
  });
  return terms;
}

}  // namespace lcse
