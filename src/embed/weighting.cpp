#include "embed/weighting.hpp"

#include <algorithm>

#include "algebra/combinatorics.hpp"
#include "graphs/canonical.hpp"

namespace lcse {
namespace {

Int128 multinomial(const Multigraph& graph) {
  Int128 ways = 1;
  int order = 0;
  for (const Edge edge : graph) ways *= binomials[order += edge.count][edge.count];
  return ways;
}

bool has_no_weight(const WeightedGraph& entry) { return std::ranges::all_of(entry.weights, &Integer::is_zero); }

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

WeightsPerMap::Classes WeightsPerMap::classify(const std::vector<WeightedGraph>& graphs) {
  Classes classes;
  for (std::size_t i = 0; i < graphs.size(); ++i)
    classes[std::string(canonical(graphs[i].graph).key.bytes())].push_back(i);
  return classes;
}

Integer WeightsPerMap::overlap(const std::string& key, std::size_t weight) const {
  const std::string row = key + static_cast<char>(weight);
  Integer sum;
  for (const Table* table : overlaps_) {
    if (std::optional<std::string_view> value = table->find(row)) sum += Integer::take_from(*value);
  }
  return sum;
}

// A skeleton has at most n + 1 vertices, so its automorphisms divide (n+1)!.
SkeletonWeights WeightsPerMap::whole(const Multigraph& skeleton, std::vector<WeightedGraph> graphs) const {
  count_orderings(skeleton, graphs);
  const Int128 automorphisms = count_automorphisms(skeleton);
  const Integer labellings = factorials[order_ + 1] / automorphisms;
  if (overlaps_.empty()) return {std::move(graphs), labellings * factorials[order_ + 1]};
  for (const auto& [key, members] : classify(graphs)) {
    for (std::size_t i = 0; i < graphs.front().weights.size(); ++i) {
      Integer weight = graphs[members.front()].weights[i] * factorials[order_ + 1];
      weight.add_product(overlap(key, i), -automorphisms / std::ssize(members));
      for (const std::size_t member : members) graphs[member].weights[i] = weight;
    }
  }
  return {std::move(graphs), labellings};
}

SkeletonWeights WeightsPerMap::cut(const Multigraph& skeleton, std::vector<WeightedGraph> graphs) const {
  count_orderings(skeleton, graphs);
  const Integer labellings = factorials[order_ + 1] / count_automorphisms(skeleton);
  SkeletonWeights result{{}, factorials[order_ + 1], graphs.size() == 1};
  for (const auto& [key, members] : classify(graphs)) {
    WeightedGraph& entry = graphs[members.front()];
    for (std::size_t i = 0; i < entry.weights.size(); ++i) {
      entry.weights[i] = entry.weights[i] * labellings * std::ssize(members);
      entry.weights[i].add_product(overlap(key, i), -1);
    }
    if (!has_no_weight(entry)) result.graphs.push_back(std::move(entry));
  }
  return result;
}

void OverlapSums::add(const SkeletonWeights& weighting, const Cut& cut) {
  for (const WeightedGraph& entry : weighting.graphs) {
    for_each_overlap(entry.graph, cut, [&](const Multigraph& merged) {
      const Multigraph skeleton = skeleton_of(merged);
      if (!embedder_.may_fit(skeleton)) return;
      std::vector<Integer>& sums =
          sums_[std::string(canonical(embedder_.colours() == 1 ? skeleton : merged).key.bytes())];
      sums.resize(entry.weights.size());
      for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += entry.weights[i];
    });
  }
}

void OverlapSums::write(Table& rows) const {
  for (const auto& [key, sums] : sums_) {
    for (std::size_t i = 0; i < sums.size(); ++i) {
      std::string value;
      sums[i].append_to(value);
      rows.insert(key + static_cast<char>(i), value);
    }
  }
}

}  // namespace lcse
