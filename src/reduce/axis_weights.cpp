#include "reduce/axis_weights.hpp"

#include <algorithm>

#include "algebra/combinatorics.hpp"

namespace lcse {

/// Shares the edges of a normalised graph between the part and the rest. The axes in the part must multiply to 1 at
/// every vertex, but for the one that gets the second leg, and few ways pass this test.
class AxisWeights::Subtraction {
 public:
  Subtraction(AxisWeights& weights, const AxisGraph& graph)
      : weights_(weights), rank_(graph.rank()), part_{graph.vertices, 0, graph.spins}, rest_(part_) {
    // The part starts with the first leg, or else with the first edge.
    const AxisEdge* held = std::ranges::find_if(graph, &AxisEdge::is_leg);
    if (held == graph.end()) held = graph.begin();
    part_.append(*held);
    for (const AxisEdge& edge : graph) {
      if (&edge == held) continue;
      if (edge.is_leg()) {
        right_ = edge.first;
      } else if (groups_ > 0 && equal_[groups_ - 1].edge == edge) {
        ++equal_[groups_ - 1].count;
      } else {
        equal_[groups_++] = {edge, 1};
      }
    }
    choose(0, held->word(), 1);
  }

  Integer sum;

 private:
  struct EqualEdges {
    AxisEdge edge;
    int count;
  };

  void choose(int group, PauliWord word, int ways) {
    // Edges are sorted by their lower vertex, so those below it are complete.
    const PauliWord complete = group == groups_ ? ~PauliWord{0} : pauli_word(equal_[group].edge.first / 4 * 4 + 1) - 1;
    const PauliWord open = unpaired(word) & complete;
    if ((right_ == no_end ? open : open & (open - 1)) != 0) return;
    if (group == groups_) return finish(word, ways);
    const auto [edge, count] = equal_[group];
    for (int taken = 0; taken <= count; ++taken, word ^= edge.word()) {
      part_.append(edge, taken);
      rest_.append(edge, count - taken);
      choose(group + 1, word, ways * binomials[count][taken]);
      part_.size -= taken;
      rest_.size -= count - taken;
    }
  }

  void finish(PauliWord word, int ways) {
    if (rest_.size == 0) return;
    if (right_ == no_end) return add(weights_(part_), ways, rest_);
    if (word == 0) return;
    const AxisEnd near = first_unpaired(word);
    const auto leaves_from_near = [&](AxisEdge edge) {
      return !edge.is_loop() && (edge.first == near || edge.second == near);
    };
    if (near != right_ && std::ranges::none_of(rest_, leaves_from_near)) return;
    AxisGraph part = part_;
    part.append({near, no_end});
    const Integer weight = weights_(part);
    if (near == right_) add(weight, ways, rest_);
    for (int index = 0; index < rest_.size; ++index) {
      const AxisEdge edge = rest_.edges[index];
      if (!leaves_from_near(edge) || (index > 0 && rest_.edges[index - 1] == edge)) continue;
      AxisGraph beyond = rest_;
      beyond.edges[index] = {edge.first == near ? edge.second : edge.first, no_end};
      beyond.append({right_, no_end});
      add(weight, Int128{ways} * std::ranges::count(rest_, edge), beyond);
    }
  }

  void add(const Integer& weight, Int128 ways, const AxisGraph& rest) {
    if (!weight.is_zero()) sum.add_product(weight * (ways * binomials[rank_][rest.rank()]), weights_.moments_(rest));
  }

  AxisWeights& weights_;
  int rank_;
  AxisGraph part_;
  AxisGraph rest_;
  AxisEnd right_ = no_end;
  int groups_ = 0;
  std::array<EqualEdges, max_edges> equal_;
};

Integer AxisWeights::operator()(AxisGraph graph) {
  if (graph.rank() == 1) return moments_(graph);
  if (BridgelessParts(graph).count != 1) return 0;
  const int sign = graph.normalise();
  return of_normalised(graph) * sign;
}

std::vector<Integer> AxisWeights::operator()(std::vector<AxisGraph> graphs) {
  std::vector<Integer> weights;
  weights.reserve(graphs.size());
  for (AxisGraph& graph : graphs) weights.emplace_back(graph.normalise());
  moments_.prepare(graphs);
  for (std::size_t index = 0; index < graphs.size(); ++index) {
    weights[index] = weights[index] * of_normalised(graphs[index]);
  }
  return weights;
}

Integer AxisWeights::of_normalised(const AxisGraph& graph) {
  if (std::optional<Integer> known = cache_.find(graph)) return std::move(*known);
  Integer weight = moments_(graph);
  weight.add_product(Subtraction(*this, graph).sum, -1);
  cache_.insert(graph, weight);
  return weight;
}

}  // namespace lcse
