#include "routes/anisotropy/axis_weights.hpp"

#include <algorithm>
#include <string>
#include <unordered_map>

#include "algebra/combinatorics.hpp"

namespace lcse {

/// Shares the edges of a normalised graph between the part and the rest. The axes in the part must multiply to 1 at
/// every vertex, but for the one that gets the second leg, and few ways pass this test.
class AxisWeights::Subtraction {
 public:
  Subtraction(AxisWeights& weights, const AxisGraph& graph) : weights_(weights), graph_(graph) {
    const AxisEdge* leg = std::ranges::find_if(graph, &AxisEdge::is_leg);
    held_ = leg == graph.end() ? graph.begin() : leg;
    for (const AxisEdge& edge : graph) {
      if (&edge == held_) continue;
      if (edge.is_leg()) {
        right_ = edge.first;
      } else if (groups_ > 0 && equal_[groups_ - 1].edge == edge) {
        ++equal_[groups_ - 1].count;
      } else {
        equal_[groups_++] = {edge, edge.word(), 1};
      }
    }
    PauliWord complete = ~PauliWord{0};
    for (int group = groups_; group-- > 0;) {
      equal_[group].complete = complete;
      for (const int vertex : Members(equal_[group].edge.vertices())) complete &= ~pauli_word(axis_end(vertex, 2));
    }
    if (groups_ > 0) choose(0, held_->word());
  }

  Integer sum;

 private:
  struct EqualEdges {
    AxisEdge edge;
    PauliWord word;
    int count;
    PauliWord complete = 0;  // the vertices that no later edge touches
    int taken = 0;
  };

  void choose(int group, PauliWord word) {
    EqualEdges& equal = equal_[group];
    for (int odd = 0; odd < 2; ++odd, word ^= equal.word) {
      const PauliWord open = unpaired(word & equal.complete);
      if ((right_ == no_end ? open : open & (open - 1)) != 0) continue;
      for (equal.taken = odd; equal.taken <= equal.count; equal.taken += 2) {
        if (group + 1 < groups_) {
          choose(group + 1, word);
        } else if (right_ == no_end || word != 0) {
          finish(right_ == no_end ? no_end : first_unpaired(word));
        }
      }
    }
  }

  /// `near` is where the part needs its second leg.
  void finish(AxisEnd near) {
    const std::span<const EqualEdges> groups(equal_.data(), groups_);
    const auto leaves_from_near = [&](const EqualEdges& equal) {
      return equal.taken < equal.count && (equal.edge.first == near || equal.edge.second == near) &&
             !equal.edge.is_loop();
    };
    if (near != right_ && std::ranges::none_of(groups, leaves_from_near)) return;
    AxisGraph part{graph_.vertices, graph_.spins};
    AxisGraph rest = part;
    part.append(*held_);
    Int128 ways = 1;
    for (const EqualEdges& equal : groups) {
      part.append(equal.edge, equal.taken);
      rest.append(equal.edge, equal.count - equal.taken);
      ways *= binomials[equal.count][equal.taken];
    }
    if (rest.size == 0) return;
    if (near != no_end) part.append({near, no_end});
    const Integer weight = weights_(part) * (ways * binomials[graph_.rank()][part.rank()]);
    if (weight.is_zero()) return;
    if (near == right_) sum.add_product(weight, weights_.moments_(rest));
    for (const EqualEdges& equal : groups) {
      if (!leaves_from_near(equal)) continue;
      AxisGraph beyond = rest;
      AxisEdge* const divider = std::ranges::find(beyond, equal.edge);
      *divider = beyond.edges[--beyond.size];
      beyond.append({equal.edge.first == near ? equal.edge.second : equal.edge.first, no_end});
      beyond.append({right_, no_end});
      sum.add_product(weight * (equal.count - equal.taken), weights_.moments_(beyond));
    }
  }

  AxisWeights& weights_;
  const AxisGraph& graph_;
  const AxisEdge* held_;  // always in the part: the first leg, or else the first edge
  AxisEnd right_ = no_end;
  int groups_ = 0;
  std::array<EqualEdges, max_edges> equal_;
};

Integer AxisWeights::operator()(AxisGraph graph) {
  if (graph.rank() == 1) return moments_(graph);
  if (BridgelessParts(graph).count != 1) return 0;
  const int sign = graph.normalise();
  const std::optional<Integer> known = cache_.find(graph);
  return (known ? *known : subtract(graph, moments_(graph))) * sign;
}

std::vector<Integer> AxisWeights::operator()(std::vector<AxisGraph> graphs) {
  std::vector<Integer> weights(graphs.size());
  std::vector<int> signs(graphs.size());
  std::vector<AxisGraph> missing;
  std::vector<std::pair<std::size_t, std::size_t>> sources;  // a place in `graphs`, and that in `missing`
  std::unordered_map<std::string, std::size_t> places;
  for (std::size_t index = 0; index < graphs.size(); ++index) {
    signs[index] = graphs[index].normalise();
    if (const std::optional<Integer> known = cache_.find(graphs[index])) {
      weights[index] = *known * signs[index];
      continue;
    }
    const auto [place, is_new] = places.emplace(graphs[index].key().bytes(), missing.size());
    if (is_new) missing.push_back(graphs[index]);
    sources.emplace_back(index, place->second);
  }
  std::vector<Integer> found = moments_(missing, highest_rank_);
  for (std::size_t index = 0; index < missing.size(); ++index) found[index] = subtract(missing[index], found[index]);
  for (const auto& [index, source] : sources) weights[index] = found[source] * signs[index];
  return weights;
}

Integer AxisWeights::subtract(const AxisGraph& normalised, Integer moment) {
  moment.add_product(Subtraction(*this, normalised).sum, -1);
  cache_.insert(normalised, moment);
  return moment;
}

}  // namespace lcse
