#include "reduce/sub_correlators.hpp"

namespace lcse {

void SubCorrelators::SparseMatrix::add(int from, int to, int l, Integer value) {
  if (value.is_zero()) return;
  rows |= bit(from);
  entries.push_back({from, to, l, std::move(value)});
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
  SparseMatrix matrix;
  matrix.entries.reserve(static_cast<std::size_t>(graph.vertices) * 4);
  VertexSet untouched = below(graph.vertices);
  for (const Block& component : blocks) {
    untouched &= ~component.vertices;
    Sub& part = block_within(graph, component.vertices);
    Scaled others = moment_without(graph, blocks, component.vertices);
    others.multiply(scale_, 1, part.order);
    for (const int i : Members(component.vertices)) {
      for (const int j : Members(component.vertices)) {
        for_each_term(&part, i, j, frequency, [&](int l, const Integer& y) { matrix.add(i, j, l, y * others.value); });
      }
    }
  }
  sub.moment = moment_without(graph, blocks, 0).value;
  for (const int i : Members(untouched)) {
    for_each_term(nullptr, i, i, frequency, [&](int l, const Integer& y) { matrix.add(i, i, l, y * sub.moment); });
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
  SparseMatrix beyond;
  beyond.add(0, 0, 0, factor.value);
  for (int i = 1; i < links; ++i) {
    SparseMatrix longer;
    for (const int to : Members(i + 1 < links ? bit(chain[i].exit) : chain[i].vertices)) {
      for_each_term(parts[i], chain[i].entry, to, frequency, [&](int l, const Integer& y) {
        for (const Entry& entry : beyond.entries) longer.add(0, to, entry.l + l, entry.value * y);
      });
    }
    beyond = std::move(longer);
  }
  for (Entry& entry : beyond.entries) entry.value = entry.value.divided_exactly(threes);

  SparseMatrix matrix;
  matrix.entries.reserve(2 * beyond.entries.size() * count_of(chain[0].vertices));
  for (const int from : Members(chain[0].vertices)) {
    for_each_term(parts[0], from, chain[0].exit, frequency, [&](int l, const Integer& y) {
      for (const Entry& entry : beyond.entries) {
        const Integer value = entry.value * y;
        matrix.add(from, entry.to, entry.l + l, value);
        matrix.add(entry.to, from, entry.l + l, value);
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
  for (int index = 0; index < graph.size; ++index) {
    const Edge edge = graph.edges[index];
    if (edge.count == 0 || (leaves & ~edge.ends()) != 0 || degrees[edge.from] == 2 || degrees[edge.to] == 2) continue;
    Sub& others = (*this)[sub.multiplicities - one_edge(index)];
    if (!others.dynamics) others.dynamics = respond(others, Frequency::other);
    const Integer factor = scale_.ratio(sub.order, others.order) * edge.count;
    for (const Entry& entry : others.dynamics->entries) {
      if (!has(edge.ends(), entry.from)) continue;
      matrix.add(edge.other(entry.from), entry.to, entry.l, (entry.value * factor).divided_exactly(3));
    }
  }
  return matrix;
}

}  // namespace lcse
