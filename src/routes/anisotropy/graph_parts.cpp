#include "routes/anisotropy/graph_parts.hpp"

#include <algorithm>

#include "algebra/combinatorics.hpp"

namespace lcse {

Multigraph on_vertices(Multigraph part, VertexSet vertices) {
  for (Edge& edge : part) edge.count = (edge.ends() & ~vertices) == 0 ? edge.count : 0;
  return part;
}

void GraphParts::start(const ColouredGraph& coloured, const Multigraph& ordered, bool by_type) {
  whole_ = ordered;
  for (int index = 0; index < whole_.size; ++index) {
    const Edge* same = std::ranges::find(coloured.graph, whole_.edges[index].ends(), &Edge::ends);
    colours_[index] = coloured.colours[same - coloured.graph.begin()];
    bonds_[index] = &bundles_.of_bonds(colours_[index], 1);
  }
  for (int vertex = 0; vertex < whole_.vertices; ++vertex) {
    if (coloured.loops[vertex] > 0) whole_.append(vertex, vertex, coloured.loops[vertex]);
  }
  types_ = coloured.types;
  columns_ = VertexSums(coloured, by_type);
  kept_in_use_ = 0;
  free_ = {};
  blocks_.clear();
  known_blocks_.clear();
  known_rows_.clear();
  known_responses_.clear();
}

std::uint64_t GraphParts::key_of(const Multigraph& part, int vertex) const {
  std::uint64_t key = 0;
  for (int index = 0; index < part.size; ++index) key = key * (whole_.edges[index].count + 1) + part.edges[index].count;
  return key * max_vertices + vertex;
}

const StoredWeights& GraphParts::stored(const Multigraph& block, VertexSet vertices) {
  const StoredWeights*& known = known_blocks_[key_of(block, 0)];
  if (known != nullptr) return *known;
  ColouredGraph own;
  PerVertex<std::uint16_t> numbers{};
  PerVertex<std::uint8_t> labels{};
  for (const int vertex : Members(vertices)) {
    labels[vertex] = own.graph.vertices++;
    own.types[labels[vertex]] = types_[vertex];
    numbers[labels[vertex]] = vertex;
  }
  for (int index = 0; index < block.size; ++index) {
    const Edge edge = block.edges[index];
    if (edge.count > 0 && edge.from == edge.to) own.loops[labels[edge.from]] = edge.count;
    if (edge.count == 0 || edge.from == edge.to) continue;
    own.colours[own.graph.size] = colours_[index];
    own.graph.append(labels[edge.from], labels[edge.to], edge.count);
  }
  known = &blocks_.emplace_back(look_up_(own, numbers));
  return *known;
}

VertexRows GraphParts::rows(StoredWeights::Kind kind, const Multigraph& block, VertexSet vertices, int vertex,
                            bool by_type) {
  const std::uint64_t key =
      4 * key_of(block, vertex) + (kind == StoredWeights::Kind::sigma ? 2 : 0) + (by_type ? 1 : 0);
  if (const VertexRows* known = known_rows_.find(key)) return *known;
  terms_.clear();
  if (block.order() > 0) {
    stored(block, vertices).rows(kind, vertex, by_type, terms_);
  } else {
    for (int axis = 0; axis < 3 / interactions_.copies_of_axis(); ++axis) {
      const auto index = static_cast<std::uint16_t>(3 * vertex + axis);
      terms_.push_back({0, index, index, interactions_.free_spin(types_[vertex])});
    }
  }
  for (WeightTerm& term : terms_) term.column = by_type ? columns_(term.column) : term.column;
  return known_rows_[key] = keep_terms();
}

VertexRows GraphParts::response(const Multigraph& part, int vertex) {
  const std::uint64_t key = key_of(part, vertex);
  if (const VertexRows* known = known_responses_.find(key)) return *known;
  const VertexRows found = find_response(part, vertex);
  return known_responses_[key] = found;
}

VertexRows GraphParts::find_response(const Multigraph& part, int vertex) {
  constexpr auto kind = StoredWeights::Kind::susceptibility;
  const Blocks blocks(part);
  if (blocks.size() == 0) return rows(kind, part, bit(vertex), vertex, columns_.by_type);
  const Block* own = std::ranges::find_if(blocks, [&](const Block& block) { return has(block.vertices, vertex); });
  if (own == blocks.end() || blocks.size() != blocks.bridges() + 1) return {};
  if (blocks.size() == 1) return rows(kind, part, own->vertices, vertex, columns_.by_type);
  const std::optional<Crossing> bridge = only_bridge(part, own->vertices);
  if (!bridge) return {};
  const VertexRows beyond = response(on_vertices(part, ~own->vertices), part.edges[bridge->index].other(bridge->near));
  if (std::ranges::all_of(beyond, &WeightTerms::empty)) return {};
  const Multigraph block = on_vertices(part, own->vertices);
  if (block.order() == 0) {  // the most frequent case
    add_bond_times(sum_, *bridge, beyond, interactions_.free_spin(types_[vertex]) * (part.order() + 1));
    return keep(sum_);
  }
  const VertexRows field = across(part, *bridge, own->vertices);
  const Integer ways = binomials[part.order() + 1][block.order() + 1];
  for (const WeightTerms terms : rows(kind, block, own->vertices, vertex, false)) {
    for (const WeightTerm& term : terms) {
      if (term.column / 3 == bridge->near) sum_.add_products(term.row % 3, term, ways, field[term.column % 3]);
    }
  }
  return keep(sum_);
}

std::optional<GraphParts::Crossing> GraphParts::only_bridge(const Multigraph& part, VertexSet vertices) {
  std::optional<Crossing> found;
  for (int index = 0; index < part.size; ++index) {
    const Edge edge = part.edges[index];
    if (edge.count == 0 || has(vertices, edge.from) == has(vertices, edge.to)) continue;
    if (found) return std::nullopt;
    found = {index, has(vertices, edge.from) ? edge.from : edge.to};
  }
  return found;
}

VertexRows GraphParts::across(const Multigraph& part, Crossing bridge, VertexSet vertices) {
  add_bond_times(sum_, bridge, response(on_vertices(part, ~vertices), part.edges[bridge.index].other(bridge.near)), 1);
  return keep(sum_);
}

void GraphParts::add_bond_times(MatrixSum& sum, Crossing edge, const VertexRows& beyond, const Integer& factor) const {
  if (std::ranges::all_of(beyond, &WeightTerms::empty)) return;
  if (interactions_.isotropic) return sum.add_products(0, {0, 0, 0, 1}, factor, beyond[0]);
  const bool forwards = whole_.edges[edge.index].from == edge.near;
  for (const BundleChoice& choice : bonds_[edge.index]->choices) {
    const BundleChoice::Entry entry = choice.entries.front();
    for (const WeightTerm& term : choice.factor) {
      sum.add_products(forwards ? entry.from_axis : entry.to_axis, term, factor,
                       beyond[forwards ? entry.to_axis : entry.from_axis]);
    }
  }
}

VertexRows GraphParts::keep(MatrixSum& sum) {
  sum.take(terms_);
  return keep_terms();
}

[[gnu::flatten]] VertexRows GraphParts::keep_terms() {
  if (free_.size() < terms_.size()) {
    constexpr std::size_t piece_size = 2048;
    if (kept_in_use_ == kept_.size()) kept_.emplace_back(piece_size);
    WeightMatrix& piece = kept_[kept_in_use_++];
    if (piece.size() < terms_.size()) piece.resize(terms_.size());
    free_ = piece;
  }
  WeightTerm* const kept = free_.data();
  free_ = free_.subspan(terms_.size());
  std::array<std::size_t, 3> counts{};
  for (const WeightTerm& term : terms_) ++counts[term.row % 3];
  std::array next{kept, kept + counts[0], kept + counts[0] + counts[1]};
  const VertexRows rows{{{next[0], counts[0]}, {next[1], counts[1]}, {next[2], counts[2]}}};
  for (WeightTerm& term : terms_) *next[term.row % 3]++ = std::move(term);
  return rows;
}

}  // namespace lcse
