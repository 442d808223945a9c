#include "embed/weighting.hpp"

#include <algorithm>
#include <map>

#include "algebra/combinatorics.hpp"
#include "algebra/integer_rows.hpp"
#include "graphs/canonical.hpp"
#include "support/invariant.hpp"

namespace lcse {
namespace {

/// n! / m!
Int128 multinomial(const Multigraph& graph) {
  Int128 ways = 1;
  int order = 0;
  for (const Edge edge : graph) ways *= binomials[order += edge.count][edge.count];
  return ways;
}

bool has_no_weight(const WeightedGraph& entry) { return std::ranges::all_of(entry.weights, &Integer::is_zero); }

/// Names a weight up to isomorphism: by the canonical key of its graph and its place in the list, or, if it belongs to
/// some vertices, by the key of the graph with those marked.
std::string class_of_weight(Multigraph graph, std::string_view key, int weight, const Channels& channels) {
  graph.marked = channels.vertices_of(weight);
  return graph.marked == 0 ? std::string(key) + static_cast<char>(weight) : std::string(canonical(graph).key.bytes());
}

}  // namespace

void SkeletonWeights::simplify() {
  std::erase_if(graphs, has_no_weight);
  if (graphs.empty()) return;
  Integer common;
  for (const WeightedGraph& entry : graphs) {
    for (const Integer& weight : entry.weights) common = gcd(common, weight);
  }
  for (WeightedGraph& entry : graphs) {
    for (Integer& weight : entry.weights) weight = weight.divided_exactly(common);
  }
  factor = factor * common;
}

Integer weighting_unit(int order) { return Integer(factorials[order + 1]) * factorials[order + 1]; }

void WeightsPerMap::count_orderings(const Multigraph& skeleton, std::vector<WeightedGraph>& graphs) const {
  for (WeightedGraph& entry : graphs) {
    const Integer orderings = entry.summed ? 1 : multinomial(entry.graph);
    for (Integer& weight : entry.weights) weight = weight * orderings;
  }
  if (embedder_.colours() > 1 || graphs.empty()) return;
  graphs.front().graph = skeleton;
  for (; graphs.size() > 1; graphs.pop_back()) {
    for (std::size_t i = 0; i < graphs.back().weights.size(); ++i)
      graphs.front().weights[i] += graphs.back().weights[i];
  }
}

WeightsPerMap::Classes WeightsPerMap::classify(std::vector<WeightedGraph>& graphs) const {
  Classes classes;
  for (WeightedGraph& entry : graphs) {
    const Canonical form = canonical(entry.graph);
    for (int weight = 0; weight < std::ssize(entry.weights); ++weight) {
      classes[class_of_weight(entry.graph, form.key.bytes(), weight, channels_)].push_back(&entry.weights[weight]);
    }
  }
  return classes;
}

Integer WeightsPerMap::overlap(const std::string& key) const {
  Integer sum;
  for (const Table* table : overlaps_) {
    if (std::optional<std::string_view> value = table->find(key)) sum += Integer::take_from(*value);
  }
  return sum;
}

SkeletonWeights WeightsPerMap::whole(const Multigraph& skeleton, std::vector<WeightedGraph> graphs) const {
  count_orderings(skeleton, graphs);
  const Int128 automorphisms = count_automorphisms(skeleton);
  ensure(factorials[order_ + 1] % automorphisms == 0, "a skeleton of order n has at most n + 1 vertices");
  const Integer labellings = factorials[order_ + 1] / automorphisms;
  if (overlaps_.empty()) return {std::move(graphs), labellings * factorials[order_ + 1]};
  for (const auto& [key, members] : classify(graphs)) {
    ensure(automorphisms % std::ssize(members) == 0, "the automorphisms share a class of weights evenly");
    Integer weight = *members.front() * factorials[order_ + 1];
    weight.add_product(overlap(key), -automorphisms / std::ssize(members));
    for (Integer* member : members) *member = weight;
  }
  return {std::move(graphs), labellings};
}

SkeletonWeights WeightsPerMap::cut(const Multigraph& skeleton, std::vector<WeightedGraph> graphs) const {
  count_orderings(skeleton, graphs);
  const Integer labellings = factorials[order_ + 1] / count_automorphisms(skeleton);
  const bool symmetric = graphs.size() == 1 && !channels_.labels_sites();
  for (const auto& [key, members] : classify(graphs)) {
    Integer weight = *members.front() * labellings * std::ssize(members);
    weight.add_product(overlap(key), -1);
    for (Integer* member : members) *member = 0;
    *members.front() = std::move(weight);
  }
  std::erase_if(graphs, has_no_weight);
  return {std::move(graphs), factorials[order_ + 1], symmetric};
}

void OverlapSums::add(const SkeletonWeights& weighting, const Cut& cut) {
  for (const WeightedGraph& entry : weighting.graphs) {
    for_each_overlap(entry.graph, cut, [&](const Multigraph& merged, PerVertex<std::uint8_t> image) {
      const Multigraph skeleton = skeleton_of(merged);
      if (!embedder_.may_fit(skeleton)) return;
      const Canonical form = canonical(embedder_.colours() == 1 ? skeleton : merged);
      for (int vertex = 0; vertex < entry.graph.vertices; ++vertex) image[vertex] = form.label[image[vertex]];
      std::vector<Integer>& sums = sums_[std::string(form.key.bytes())];
      sums.resize(channels_.weights(merged.vertices));
      for (int weight = 0; weight < std::ssize(entry.weights); ++weight) {
        sums[channels_.moved(weight, image)] += entry.weights[weight];
      }
    });
  }
}

void OverlapSums::write(Table& rows) const {
  for (const auto& [key, sums] : sums_) {
    const Multigraph graph = Multigraph::from_key(key);
    std::map<std::string, Integer> by_class;
    for (int weight = 0; weight < std::ssize(sums); ++weight) {
      if (!sums[weight].is_zero()) by_class[class_of_weight(graph, key, weight, channels_)] += sums[weight];
    }
    for (const auto& [name, sum] : by_class) insert_integer(rows, name, sum);
  }
}

}  // namespace lcse
