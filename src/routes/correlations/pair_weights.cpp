#include "routes/correlations/pair_weights.hpp"

#include <algorithm>

#include "support/invariant.hpp"

namespace lcse {

Casimirs::Casimirs(std::vector<int> spins, const Scale& scale) : scale_(scale), spins_(std::move(spins)) {
  std::ranges::sort(spins_);
  spins_.erase(std::unique(spins_.begin(), spins_.end()), spins_.end());
  for (const int twice : spins_) product_ = product_ * of(twice);
  shares_.reserve(spins_.size());
  for (const int twice : spins_) shares_.push_back(product_.divided_exactly(of(twice)));
}

const Integer& Casimirs::share(int twice) const {
  return shares_[std::ranges::lower_bound(spins_, twice) - spins_.begin()];
}

StoredPairs::StoredPairs(std::string_view row, const Canonical& form, VertexSet kept, int channels, int stride)
    : values_(row), channels_(channels), stride_(stride) {
  int index = 0;
  for (const int vertex : Members(kept)) label_[vertex] = form.label[index++];
}

std::string PairTables::key(const Canonical& form, const VertexSpins& spins, VertexSet kept) const {
  std::string key(form.key.bytes());
  if (alike_spins_) return key;
  VertexSpins in_order{};
  int index = 0;
  for (const int vertex : Members(kept)) in_order[form.label[index++]] = spins[vertex];
  return key.append(reinterpret_cast<const char*>(in_order.data()), sizeof(in_order[0]) * index);
}

StoredPairs PairTables::load(const Multigraph& graph, const VertexSpins& spins, VertexSet kept) const {
  const Multigraph part = graph.induced(kept);
  const Canonical form = canonical(part);
  const int order = part.order();
  const Order& table = orders_[order - 1];
  const auto row = alike_spins_ ? table.rows->find(form.key.bytes()) : table.rows->find(key(form, spins, kept));
  if (!row) report_broken("an earlier step has computed the weights of every part of a graph");
  const int channels = channels_of(table.timing, order);
  return {*row, form, kept, channels, table.is_top ? channels : 2 * channels};
}

}  // namespace lcse
