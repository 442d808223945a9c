#include "routes/correlations/sub_correlators.hpp"

#include <boost/container/static_vector.hpp>

namespace lcse {

/// Adds the entry a * b.
inline void SubCorrelators::add(SparseMatrix& matrix, int from, int to, int l, const Integer& a, const Integer& b) {
  if (a.is_zero() || b.is_zero()) return;
  Entry& entry = entries_.emplace_back();
  entry.from = from;
  entry.to = to;
  entry.l = l;
  entry.value.add_product(a, b);
  matrix.rows |= bit(from);
  ++matrix.end;
}

SubCorrelators::Sub& SubCorrelators::operator[](Multiplicities multiplicities) {
  Sub*& sub = index_[multiplicities];
  if (sub == nullptr) {
    sub = &subs_.emplace_back(Sub{multiplicities});
    for (; multiplicities != 0; multiplicities >>= 5) sub->order += static_cast<int>(multiplicities & 31);
  }
  return *sub;
}

SubCorrelators::Sub* SubCorrelators::block(Multiplicities multiplicities) {
  if (Sub* const* known = blocks_.find(multiplicities)) return *known;
  const Blocks blocks(with_multiplicities(skeleton_, multiplicities));
  Sub* sub = blocks.size() == 1 ? &(*this)[multiplicities] : nullptr;
  if (sub != nullptr) sub->block = blocks.begin()->vertices;
  return blocks_[multiplicities] = sub;
}

SubCorrelators::Sub& SubCorrelators::block_within(const Multigraph& graph, VertexSet vertices) {
  Multiplicities inside = 0;
  for (int index = graph.size; index-- > 0;) {
    const Edge edge = graph.edges[index];
    inside = inside << 5 | ((edge.ends() & ~vertices) == 0 ? edge.count : 0);
  }
  Sub& sub = (*this)[inside];
  sub.block = vertices;
  return sub;
}

const StoredPairs& SubCorrelators::stored(Sub& block) {
  if (!block.stored)
    block.stored = tables_.load(with_multiplicities(skeleton_, block.multiplicities), spins_, block.block);
  return *block.stored;
}

Scaled SubCorrelators::moment_without(const Multigraph& graph, const Blocks& blocks, VertexSet left_out) {
  Scaled product;
  for (const Block& other : blocks) {
    if ((other.vertices & left_out) != 0) continue;
    Sub& part = block_within(graph, other.vertices);
    product.multiply(scale_, stored(part).moment(), part.order);
  }
  return product;
}

template <class Visitor>
void SubCorrelators::for_each_term(Sub* block, int i, int j, Frequency frequency, Visitor visit) {
  if (frequency == Frequency::zero) {
    return visit(0, block != nullptr ? stored(*block).response(i, j, 0) : casimir_of(spins_[i], scale_));
  }
  for (int l = 1; block != nullptr && 2 * l <= block->order; ++l) visit(l, stored(*block).response(i, j, l));
}

const SubCorrelators::SparseMatrix& SubCorrelators::statics(Sub& sub) {
  if (!sub.statics) sub.statics = respond(sub, Frequency::zero);
  return *sub.statics;
}

SubCorrelators::SparseMatrix SubCorrelators::respond(Sub& sub, Frequency frequency) {
  const Multigraph graph = with_multiplicities(skeleton_, sub.multiplicities);
  const Blocks blocks(graph);
  if (blocks.bridges() > 0) return respond_along_chain(graph, blocks, frequency);
  SparseMatrix matrix = new_matrix();
  VertexSet untouched = below(graph.vertices);
  for (const Block& component : blocks) {
    untouched &= ~component.vertices;
    Sub& part = block_within(graph, component.vertices);
    Scaled others = moment_without(graph, blocks, component.vertices);
    others.multiply(scale_, 1, part.order);
    for (const int i : Members(component.vertices)) {
      for (const int j : Members(component.vertices)) {
        for_each_term(&part, i, j, frequency, [&](int l, const Integer& y) { add(matrix, i, j, l, y, others.value); });
      }
    }
  }
  sub.moment = moment_without(graph, blocks, 0).value;
  for (const int i : Members(untouched)) {
    for_each_term(nullptr, i, i, frequency, [&](int l, const Integer& y) { add(matrix, i, i, l, y, sub.moment); });
  }
  return matrix;
}

SubCorrelators::SparseMatrix SubCorrelators::respond_along_chain(const Multigraph& graph, const Blocks& blocks,
                                                                 Frequency frequency) {
  PerVertex<Link> chain;
  const int links = find_chain(blocks, chain);
  VertexSet on_chain = 0;
  PerVertex<Sub*> parts{};
  for (int i = 0; i < links; ++i) {
    on_chain |= chain[i].vertices;
    if (!std::has_single_bit(chain[i].vertices)) parts[i] = &block_within(graph, chain[i].vertices);
    if (parts[i] == nullptr && frequency == Frequency::other) return {};
  }
  if (links == 0) return {};

  // The terms from the first bridge to the far end. Since Y is minus the sum of the g_l, each bridge gives a sign.
  Scaled factor = moment_without(graph, blocks, on_chain);
  Int128 threes = 1;
  for (int i = 0; i < links; ++i) {
    if (parts[i] != nullptr) factor.multiply(scale_, 1, parts[i]->order);
    if (i == 0) continue;
    factor.multiply(scale_, scale_.denominator(1) * (frequency == Frequency::zero ? 1 : -1), 1);
    threes *= 3;
  }
  beyond_.clear();
  beyond_.push_back({0, 0, 0, factor.value});
  std::size_t first = 0;
  for (int i = 1; i < links; ++i) {
    const std::size_t end = beyond_.size();
    for (const int to : Members(i + 1 < links ? bit(chain[i].exit) : chain[i].vertices)) {
      for_each_term(parts[i], chain[i].entry, to, frequency, [&](int l, const Integer& y) {
        for (std::size_t n = first; n < end; ++n) beyond_.push_back({0, to, beyond_[n].l + l, beyond_[n].value * y});
      });
    }
    first = end;
  }
  const std::span<Entry> beyond = std::span(beyond_).subspan(first);
  for (Entry& entry : beyond) entry.value = entry.value.divided_exactly(threes);

  SparseMatrix matrix = new_matrix();
  for (const int from : Members(chain[0].vertices)) {
    for_each_term(parts[0], from, chain[0].exit, frequency, [&](int l, const Integer& y) {
      for (const Entry& entry : beyond) {
        add(matrix, from, entry.to, entry.l + l, entry.value, y);
        add(matrix, entry.to, from, entry.l + l, entry.value, y);
      }
    });
  }
  return matrix;
}

const SubCorrelators::SparseMatrix& SubCorrelators::bond_times_dynamics(Sub& sub) {
  if (sub.bond_times_dynamics) return *sub.bond_times_dynamics;
  SparseMatrix& matrix = sub.bond_times_dynamics.emplace(SparseMatrix{});
  if (sub.order < 3) return matrix;
  // What is left without the edge must have no leaf, which would be a lone vertex.
  const Multigraph graph = with_multiplicities(skeleton_, sub.multiplicities);
  const PerVertex<std::uint8_t> degrees = graph.degrees();
  VertexSet leaves = 0;
  for (int vertex = 0; vertex < graph.vertices; ++vertex) leaves |= degrees[vertex] == 1 ? bit(vertex) : 0;
  boost::container::static_vector<std::pair<Edge, SparseMatrix>, max_edges> without;
  for (int index = 0; index < graph.size; ++index) {
    const Edge edge = graph.edges[index];
    if (edge.count == 0 || (leaves & ~edge.ends()) != 0 || degrees[edge.from] == 2 || degrees[edge.to] == 2) continue;
    Sub& others = (*this)[sub.multiplicities - one_edge(index)];
    if (!others.dynamics) others.dynamics = respond(others, Frequency::other);
    if ((others.dynamics->rows & edge.ends()) != 0) without.emplace_back(edge, *others.dynamics);
  }
  matrix = new_matrix();
  for (const auto& [edge, rest] : without) {
    const Integer factor = scale_.ratio(sub.order, sub.order - 1) * edge.count;
    for (std::size_t n = rest.begin; n < rest.end; ++n) {
      const auto& [from, to, l, value] = entries_[n];
      if (has(edge.ends(), from)) add(matrix, edge.other(from), to, l, (value * factor).divided_exactly(3), 1);
    }
  }
  return matrix;
}

}  // namespace lcse
