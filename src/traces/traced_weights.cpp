#include "traces/traced_weights.hpp"

#include <fmt/format.h>

#include "graphs/canonical.hpp"
#include "traces/cluster_terms.hpp"
#include "traces/subtraction.hpp"

namespace lcse {
namespace {

std::vector<Integer> stored_terms(const Table& table, const GraphKey& key) {
  std::vector<Integer> terms;
  for (std::string_view row = stored_weight(table, key); !row.empty();) terms.push_back(Integer::take_from(row));
  return terms;
}

/// Adds the stored terms of a part to those of the skeleton. Rows and matrices go to the vertices that the part lies
/// on.
void add_part(std::vector<Integer>& sums, const Channels& channels, std::string_view row, const Canonical& form,
              VertexSet vertices, int sign) {
  const auto add_next = [&](Integer& sum) { sum.add_product(Integer::take_from(row), sign); };
  if (channels.free_energy) add_next(sums.front());
  if (channels.inverse == Detail::total) add_next(sums.back());
  if (!channels.labels_sites()) return;
  PerVertex<int> place{};
  int size = 0;
  for (const int vertex : Members(vertices)) place[form.label[size++]] = vertex;
  const std::span inverse = std::span(sums).subspan(channels.free_energy ? 1 : 0);
  for (int i = 0; i < size; ++i) {
    if (channels.inverse == Detail::rows) add_next(inverse[place[i]]);
    for (int j = 0; channels.inverse == Detail::matrix && j <= i; ++j)
      add_next(inverse[triangle_index(place[i], place[j])]);
  }
}

}  // namespace

SummedWeights TracedWeights::on_demand() {
  return {vertices_, [this](const Channels& channels) {
            compute(channels);
            return
                [this](const Multigraph& skeleton) { return stored_terms(*weights_[skeleton.size], skeleton.key()); };
          }};
}

void TracedWeights::discard() {
  for (const std::string& table : tables_) embedding_.runner.discard(table);
}

void TracedWeights::compute(const Channels& channels) {
  channels_ = channels;
  Keys all;
  std::array<Keys, max_edges + 1> by_edges;
  for (const std::string_view key : embedding_.census.skeletons()) {
    const Multigraph skeleton = Multigraph::from_key(key);
    if (skeleton.vertices > vertices_) continue;
    all.push_back(key);
    by_edges[skeleton.size].push_back(key);
  }
  const std::string name =
      fmt::format("traced/{}/{}+{}/up_to{}", embedding_.order, channels.free_energy ? "free_energy" : "",
                  channels.inverse ? name_of(*channels.inverse) : "", vertices_);
  clusters_ = &run(Stage::weights, "weights/" + name, all, [&](const Multigraph& skeleton) {
    return cluster_terms(skeleton, embedding_.order, channels, embedding_.scale);
  });
  for (int edges = 1; edges <= max_edges; ++edges) {
    if (by_edges[edges].empty()) continue;
    weights_[edges] = &run(Stage::reduce, fmt::format("reduce/{}/{}", name, edges), by_edges[edges],
                           [&](const Multigraph& skeleton) { return subtract(skeleton); });
  }
}

const Table& TracedWeights::run(Stage stage, const std::string& table, const Keys& keys,
                                const std::function<std::vector<Integer>(const Multigraph&)>& terms_of) {
  const auto store = [&](std::size_t item, Table& rows) {
    std::string row;
    for (const Integer& term : terms_of(Multigraph::from_key(keys[item]))) term.append_to(row);
    rows.insert(keys[item], row);
  };
  tables_.push_back(table);
  embedding_.runner.run({stage, embedding_.order, table, Merge::collect, keys.size(), each_item(store)});
  return embedding_.runner.table(table);
}

std::vector<Integer> TracedWeights::subtract(const Multigraph& skeleton) const {
  std::vector<Integer> sums(stored_terms(*clusters_, skeleton.key()).size());
  const auto add = [&](bool is_cluster) {
    return [&, is_cluster](const Multigraph& graph, VertexSet vertices, int sign) {
      const Multigraph part = graph.induced(vertices);
      const Canonical form = canonical(part);
      add_part(sums, channels_, stored_weight(is_cluster ? *clusters_ : *weights_[part.size], form.key), form, vertices,
               sign);
    };
  };
  for_each_subtraction(skeleton, embedding_.order, add(true), add(false));
  return sums;
}

}  // namespace lcse
