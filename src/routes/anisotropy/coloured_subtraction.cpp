#include "routes/anisotropy/coloured_subtraction.hpp"

#include "reduce/splits.hpp"

namespace lcse {

const GraphWeights& ColouredSubtraction::operator()(const ColouredGraph& coloured, const GraphMoments& moments) {
  const ClosingOrder ordered(coloured.graph);
  parts_.start(coloured, ordered.graph, detail_ != Detail::matrix);
  const Multigraph& whole = parts_.whole();
  order_ = whole.order();
  left_ = VertexSums(coloured, detail_ == Detail::total);
  for (const WeightTerm& term : moments.moment) scratch_.add(0, 0, term, 1);
  scratch_.take(weights_.moment);
  for (const WeightTerm& term : weights_.moment) cumulant_.add(0, 0, term, 1);
  for (const WeightTerm& term : moments.response)
    connected_.add(left_(term.row), parts_.columns()(term.column), term, 1);

  std::vector<Split> splits;
  if (ordered.graph.size > 0) {
    splits = list_splits(ordered, {.rest_leaves = detail_ ? 2 : 0, .part_holds_first = false});
    splits.push_back({multiplicities_of(ordered.graph), 0, 1});
  }
  splits.push_back({0, 0, 1});
  for (const Split& split : splits) split_loops(with_multiplicities(whole, split.part), ordered.graph.size, split.ways);
  for (int vertex = 0; detail_ && vertex < whole.vertices; ++vertex) {
    subtract_connected(on_vertices(whole, 0), bit(vertex), weights_.moment, 1);
  }

  cumulant_.take(weights_.cumulant);
  connected_.take(weights_.susceptibility);
  for (const WeightTerm& term : weights_.susceptibility) sigma_.add(term.row, term.column, term, 1);
  sigma_.take(weights_.sigma);
  return weights_;
}

void ColouredSubtraction::split_loops(Multigraph closed, int index, Int128 ways) {
  if (index == closed.size) return subtract(closed, ways);
  const int loops = parts_.whole().edges[index].count;
  for (std::uint8_t& taken = closed.edges[index].count; taken <= loops; ++taken) {
    split_loops(closed, index + 1, ways * binomials[loops][taken]);
  }
}

/// All the terms in which `closed` is the side without a leaf. The other side must be connected.
void ColouredSubtraction::subtract(const Multigraph& closed, Int128 ways) {
  const Multigraph& whole = parts_.whole();
  Multigraph open = whole;
  for (int index = 0; index < open.size; ++index) open.edges[index].count -= closed.edges[index].count;
  const Blocks chain(open);
  if (chain.size() != chain.bridges() + 1 || (!detail_ && chain.size() > 1)) return;
  const Blocks blocks(closed);
  if (blocks.bridges() > 0) return;
  for (int vertex = 0; detail_ && blocks.size() == 0 && vertex < whole.vertices; ++vertex) {
    subtract_divided(closed, bit(vertex), open, 1);
  }
  if (blocks.size() == 0) return;
  if (detail_ && blocks.size() == 1) subtract_divided(closed, blocks.begin()->vertices, open, ways);

  find_moment(closed, blocks);
  if (chain.size() == 1 && open.edges[0].count > 0) {
    // Of all splits, this share has the chosen copy of the first edge in the part.
    const Integer factor = -ways * open.edges[0].count / whole.edges[0].count * binomials[order_][open.order()];
    terms_.clear();
    parts_.stored(open, chain.begin()->vertices).cumulant(terms_);
    for (const WeightTerm& term : terms_) cumulant_.add_products(0, term, factor, moment_);
  }
  for (const Block& block : chain) {
    if (detail_) subtract_connected(open, block.vertices, moment_, ways);
  }
}

void ColouredSubtraction::find_moment(const Multigraph& closed, const Blocks& blocks) {
  int rank = 0;
  moment_.clear();
  for (const Block& block : blocks) {
    const Multigraph component = on_vertices(closed, block.vertices);
    terms_.clear();
    parts_.stored(component, block.vertices).moment(rank == 0 ? moment_ : terms_);
    rank += component.order();
    if (&block == blocks.begin()) continue;
    for (const WeightTerm& term : terms_) scratch_.add_products(0, term, binomials[rank][component.order()], moment_);
    scratch_.take(moment_);
  }
}

/// X(part) M(rest), for the rows of the block on these vertices.
void ColouredSubtraction::subtract_connected(const Multigraph& part, VertexSet vertices, WeightTerms moment,
                                             Int128 ways) {
  constexpr auto kind = StoredWeights::Kind::susceptibility;
  const std::optional<GraphParts::Crossing> bridge = GraphParts::only_bridge(part, vertices);
  const Multigraph block = on_vertices(part, vertices);
  const int order = part.order();
  if (bridge) {
    add_outer_product(scratch_, parts_.rows(kind, block, vertices, bridge->near, left_.by_type),
                      parts_.across(part, *bridge, vertices), binomials[order + 1][block.order() + 1]);
  }
  for (const int vertex : Members(block.order() == order ? vertices : 0)) {
    for (const WeightTerms terms : parts_.rows(kind, block, vertices, vertex, parts_.columns().by_type)) {
      for (const WeightTerm& term : terms) scratch_.add(left_(term.row), term.column, term, 1);
    }
  }
  if (scratch_.empty()) return;
  scratch_.take(terms_);
  const Integer factor = -ways * binomials[order_ + 1][order + 1];
  for (const WeightTerm& term : moment) connected_.add_products(std::nullopt, term, factor, terms_);
}

/// Sigma(part) x X(rest), where `open` is the rest with the edge x.
void ColouredSubtraction::subtract_divided(const Multigraph& part, VertexSet vertices, const Multigraph& open,
                                           Int128 ways) {
  for (const int near : Members(vertices)) {
    for (int index = 0; index < open.size; ++index) {
      const Edge edge = open.edges[index];
      if (edge.count == 0 || edge.from == edge.to || !has(edge.ends(), near)) continue;
      Multigraph rest = open;
      --rest.edges[index].count;
      parts_.add_bond_times(scratch_, {index, near}, parts_.response(rest, edge.other(near)), edge.count);
    }
    if (scratch_.empty()) continue;
    add_outer_product(sigma_, parts_.rows(StoredWeights::Kind::sigma, part, vertices, near, left_.by_type),
                      parts_.keep(scratch_), -ways * binomials[order_ + 1][part.order() + 1]);
  }
}

/// sum += factor * transposed(first) * second
void ColouredSubtraction::add_outer_product(MatrixSum& sum, const VertexRows& first, const VertexRows& second,
                                            const Integer& factor) {
  for (int axis = 0; axis < 3; ++axis) {
    for (const WeightTerm& term : first[axis]) sum.add_products(term.column, term, factor, second[axis]);
  }
}

}  // namespace lcse
