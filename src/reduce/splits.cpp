#include "reduce/splits.hpp"

#include <span>

#include "support/invariant.hpp"

namespace lcse {
namespace {

/// A set of vertices for the part in the low half of the word, and one for the rest in the high half.
using BothSides = std::uint64_t;

constexpr BothSides on_both_sides(VertexSet part, VertexSet rest) { return BothSides{rest} << 32 | part; }

/// A split of some of the edges.
struct PartialSplit {
  BothSides bare;    // the vertices with no edge so far
  BothSides leaves;  // those with one
  Split split;
};

/// Writes the union of each split in `some` with each in `others`, if the rules allow the leaves that it has among the
/// `complete` vertices. Which ones pass is not predictable, so the test has no branch.
void join_splits(std::span<const PartialSplit> some, std::span<const PartialSplit> others, VertexSet complete,
                 SplitRules rules, std::vector<PartialSplit>& joined) {
  thread_local std::vector<std::uint32_t> allowed;
  if (allowed.size() < others.size()) allowed.resize(others.size());
  std::uint32_t* const indices = allowed.data();
  const BothSides counted = on_both_sides(complete, complete);
  const std::uint32_t spared = rules.rest_leaves / 2;
  joined.clear();
  for (const PartialSplit a : some) {
    const auto leaves_with = [&](const PartialSplit& b) { return (a.leaves & b.bare) | (a.bare & b.leaves); };
    std::size_t count = 0;
    for (std::uint32_t i = 0; i < others.size(); ++i) {
      const BothSides leaves = leaves_with(others[i]) & counted;
      auto of_rest = static_cast<VertexSet>(leaves >> 32);
      of_rest &= of_rest - spared;
      of_rest &= of_rest - spared;
      indices[count] = i;
      count += (static_cast<VertexSet>(leaves) | of_rest) == 0 ? 1 : 0;
    }
    for (const std::uint32_t index : std::span(indices, count)) {
      const PartialSplit& b = others[index];
      joined.push_back({a.bare & b.bare,
                        leaves_with(b),
                        {a.split.part + b.split.part, a.split.order + b.split.order, a.split.ways * b.split.ways}});
    }
  }
}

/// The splits of the edges from `begin` up to `end`.
void split_run(const ClosingOrder& ordered, int begin, int end, SplitRules rules, std::vector<PartialSplit>& splits) {
  thread_local std::vector<PartialSplit> longer;
  VertexSet earlier = 0;
  for (int index = 0; index < begin; ++index) earlier |= ordered.graph.edges[index].ends();
  VertexSet complete = 0;
  splits.assign(1, {~BothSides{0}, 0, {0, 0, 1}});
  for (int index = begin; index < end; ++index) {
    const Edge edge = ordered.graph.edges[index];
    const auto ends_if = [&](bool in_part, bool in_rest) {
      return on_both_sides(in_part ? edge.ends() : 0, in_rest ? edge.ends() : 0);
    };
    const int fixed = index == 0 && rules.part_holds_first ? 1 : 0;
    std::array<PartialSplit, max_edges + 2> choices;
    std::size_t count = 0;
    for (int taken = fixed; taken <= edge.count; ++taken) {
      const int left = edge.count - taken;
      choices[count++] = {~ends_if(taken > 0, left > 0),
                          ends_if(taken == 1, left == 1),
                          {taken * one_edge(index), taken, binomials[edge.count - fixed][taken - fixed]}};
    }
    complete |= ordered.closes[index] & ~earlier;
    join_splits({choices.data(), count}, splits, complete, rules, longer);
    splits.swap(longer);
  }
}

}  // namespace

std::vector<Split> list_splits(const ClosingOrder& ordered, SplitRules rules) {
  ensure(rules.rest_leaves == 0 || rules.rest_leaves == 2, "a rest may have no leaves or two");
  const Multigraph& graph = ordered.graph;
  thread_local std::array<std::vector<PartialSplit>, 3> lists;
  auto& [first, second, both] = lists;
  // The later edges complete few vertices by themselves, so their list grows faster.
  const int middle = graph.size - graph.size * 2 / 5;
  split_run(ordered, 0, middle, rules, first);
  split_run(ordered, middle, graph.size, rules, second);
  join_splits(second, first, below(graph.vertices), rules, both);
  const int order = graph.order();
  std::vector<Split> splits;
  splits.reserve(both.size());
  for (const PartialSplit& whole : both) {
    if (whole.split.order > 0 && whole.split.order < order) splits.push_back(whole.split);
  }
  return splits;
}

}  // namespace lcse
