#include "routes/one_coupling/cluster_weights.hpp"

#include <fmt/format.h>

#include "algebra/integer_rows.hpp"
#include "routes/one_coupling/subtraction.hpp"
#include "weights/moments.hpp"

namespace lcse {

void ClusterWeights::compute(const std::string& contents, const TermsOf& cluster_terms, const AddPart& add_part) {
  Keys all;
  std::array<Keys, max_edges + 1> by_edges;
  for (const std::string_view key : census_.skeletons()) {
    const Multigraph skeleton = Multigraph::from_key(key);
    if (skeleton.vertices > vertices_) continue;
    all.push_back(key);
    by_edges[skeleton.size].push_back(key);
  }
  const std::string name = fmt::format("traced/{}/{}/up_to{}", census_.order(), contents, vertices_);
  clusters_ = &run(Stage::weights, "weights/" + name, all, cluster_terms);
  for (int edges = 1; edges <= max_edges; ++edges) {
    if (by_edges[edges].empty()) continue;
    weights_[edges] = &run(Stage::reduce, fmt::format("reduce/{}/{}", name, edges), by_edges[edges],
                           [&](const Multigraph& skeleton) { return subtract(skeleton, add_part); });
  }
}

std::vector<Integer> ClusterWeights::operator()(const Multigraph& skeleton) const {
  return integers_in(stored_weight(*weights_[skeleton.size], skeleton.key()));
}

void ClusterWeights::discard() {
  for (const std::string& table : tables_) runner_.discard(table);
}

const Table& ClusterWeights::run(Stage stage, const std::string& table, const Keys& keys, const TermsOf& terms_of) {
  const auto store = [&](std::size_t item, Table& rows) {
    insert_integers(rows, keys[item], terms_of(Multigraph::from_key(keys[item])));
  };
  tables_.push_back(table);
  runner_.run({stage, census_.order(), table, Merge::collect, keys.size(), each_item(store)});
  return runner_.table(table);
}

std::vector<Integer> ClusterWeights::subtract(const Multigraph& skeleton, const AddPart& add_part) const {
  std::vector<Integer> sums(integers_in(stored_weight(*clusters_, skeleton.key())).size());
  const auto add = [&](bool is_cluster) {
    return [&, is_cluster](const Multigraph& graph, VertexSet vertices, int sign) {
      const Multigraph part = graph.induced(vertices);
      const Canonical form = canonical(part);
      add_part(sums, stored_weight(is_cluster ? *clusters_ : *weights_[part.size], form.key), form, vertices, sign);
    };
  };
  for_each_subtraction(skeleton, census_.closure(), census_.order(), add(true), add(false));
  return sums;
}

}  // namespace lcse
