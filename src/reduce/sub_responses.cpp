// The response of a graph is that of the component holding both vertices, times the moments of the others. It
// factorises over bridges, and vanishes unless every bridge lies between the two vertices. So it follows from the
// stored responses of bridgeless blocks. For blocks A and B with a bridge from a to b, and i in A and j in B,
//
//     Y_ij = Y_ia(A) * Y_ab(edge) * Y_bj(B).
#include "reduce/sub_responses.hpp"

#include <algorithm>

#include "graphs/chain.hpp"

namespace lcse {

SubResponses::SubResponses(const ResponseTables& tables, const Scale& scale, bool with_matrices)
    : tables_(tables),
      scale_(scale),
      with_matrices_(with_matrices),
      edge_response_((scale.casimir() * scale.denominator(1)).divided_exactly(3)) {}

void SubResponses::start(const Multigraph& skeleton) {
  skeleton_ = skeleton;
  at_vertex_.fill(0);
  for (int index = 0; index < skeleton.size; ++index) {
    for (const int end : Members(skeleton.edges[index].ends()))
      at_vertex_[end] |= one_edge(index + 1) - one_edge(index);
  }
  parts_.clear();
  unloaded_.clear();
  values_.clear();
  part_index_.clear();
  rest_index_.clear();
}

SubResponses::Part& SubResponses::add_part(Multiplicities multiplicities, VertexSet vertices) {
  Part& part = parts_.emplace_back();
  part.multiplicities = multiplicities;
  part.vertices = vertices;
  unloaded_.push_back(&part);
  return part;
}

SubResponses::Part* SubResponses::part(Multiplicities multiplicities) {
  if (Part* const* known = part_index_.find(multiplicities)) return *known;
  const Blocks blocks(with_multiplicities(skeleton_, multiplicities));
  return part_index_[multiplicities] =
             blocks.size() == 1 ? &add_part(multiplicities, blocks.begin()->vertices) : nullptr;
}

/// With its weights loaded.
SubResponses::Part& SubResponses::block(Multiplicities multiplicities, VertexSet vertices) {
  for (const int outside : Members(below(skeleton_.vertices) & ~vertices)) multiplicities &= ~at_vertex_[outside];
  Part*& part = part_index_[multiplicities];
  if (part == nullptr) part = &add_part(multiplicities, vertices);
  weights(*part);
  return *part;
}

void SubResponses::load_new_parts() {
  for (std::size_t next = 0; next < unloaded_.size(); ++next) {
    Part& part = *unloaded_[next];
    const Multigraph graph = with_multiplicities(skeleton_, part.multiplicities).induced(part.vertices);
    part.order = graph.order();
    forms_.add(graph, tables_.most_detailed(part.order));
    if (!forms_.full() && next + 1 < unloaded_.size()) continue;
    forms_.drain([&, first = next + 1 - forms_.size()](std::size_t index, const FormBatch::Entry& entry) {
      Part& loaded = *unloaded_[first + index];
      loaded.weights = tables_.load(entry.form, loaded.order, loaded.vertices);
    });
  }
  unloaded_.clear();
}

SubResponses::Rest SubResponses::rest(Multiplicities multiplicities) {
  if (const Rest* known = rest_index_.find(multiplicities)) return *known;
  const Blocks blocks(with_multiplicities(skeleton_, multiplicities));
  const Rest rest = blocks.bridges() == 0 ? respond_without_bridges(multiplicities, blocks)
                                          : respond_along_chain(multiplicities, blocks);
  return rest_index_[multiplicities] = rest;
}

SubResponses::Rest SubResponses::add_rest(VertexSet support) {
  const std::size_t offset = values_.size();
  if (offset >> 32 != 0) throw std::bad_alloc();
  values_.resize(offset + skeleton_.vertices + (with_matrices_ ? triangle_size(skeleton_.vertices) : 0));
  return {support, static_cast<std::uint32_t>(offset)};
}

/// The product of the moments of the blocks that have no vertex in `left_out`.
Scaled SubResponses::moment_without(Multiplicities graph, const Blocks& blocks, VertexSet left_out) {
  Scaled product;
  for (const Block& other : blocks) {
    if ((other.vertices & left_out) != 0) continue;
    Part& part = block(graph, other.vertices);
    product.multiply(scale_, weights(part).moment(), part.order);
  }
  return product;
}

SubResponses::Rest SubResponses::respond_without_bridges(Multiplicities graph, const Blocks& blocks) {
  const Rest rest = add_rest(below(skeleton_.vertices));
  VertexSet untouched = rest.support;
  for (const Block& component : blocks) {
    untouched &= ~component.vertices;
    Part& part = block(graph, component.vertices);
    const StoredResponse& own = weights(part);
    Scaled others = moment_without(graph, blocks, component.vertices);
    others.multiply(scale_, 1, part.order);
    for (const int i : Members(component.vertices)) {
      rows(rest)[i].add_product(own.response_row(i), others.value);
      for (const int j : Members(with_matrices_ ? component.vertices & below(i + 1) : 0)) {
        matrix(rest)[triangle_index(i, j)].add_product(own.response(i, j), others.value);
      }
    }
  }
  const Scaled moment = moment_without(graph, blocks, 0);
  for (const int i : Members(untouched)) {
    rows(rest)[i] += moment.value;
    if (with_matrices_) matrix(rest)[triangle_index(i, i)] += moment.value;
  }
  return rest;
}

SubResponses::Rest SubResponses::respond_along_chain(Multiplicities graph, const Blocks& blocks) {
  PerVertex<Link> chain;
  const int links = find_chain(blocks, chain);
  if (links == 0) return {};
  VertexSet on_chain = 0;
  for (int i = 0; i < links; ++i) on_chain |= chain[i].vertices;

  Scaled factor = moment_without(graph, blocks, on_chain);
  std::array<const StoredResponse*, 2> ends{};  // null for a lone vertex, whose response is 1
  for (int i = 0; i < links; ++i) {
    if (i > 0) factor.multiply(scale_, edge_response_, 1);
    if (factor.value.is_zero()) return {};
    if (std::has_single_bit(chain[i].vertices)) continue;
    Part& part = block(graph, chain[i].vertices);
    const StoredResponse& own = weights(part);
    if (i == 0 || i == links - 1) {
      ends[i == 0 ? 0 : 1] = &own;
      factor.multiply(scale_, 1, part.order);
    } else {
      factor.multiply(scale_, own.response(chain[i].entry, chain[i].exit), part.order);
    }
  }

  // The first and the last block each reach the bridges through one vertex, their port.
  const std::array ports{chain[0].exit, chain[links - 1].entry};
  const std::array vertices{chain[0].vertices, chain[links - 1].vertices};
  const auto to_port = [&](int end, int vertex) {
    return ends[end] != nullptr ? ends[end]->response(vertex, ports[end]) : Integer(1);
  };
  const Rest rest = add_rest(vertices[0] | vertices[1]);
  for (const int end : {0, 1}) {
    const int far = 1 - end;
    const Integer beyond = factor.value * (ends[far] != nullptr ? ends[far]->response_row(ports[far]) : Integer(1));
    for (const int i : Members(vertices[end])) rows(rest)[i].add_product(to_port(end, i), beyond);
  }
  for (const int i : Members(with_matrices_ ? vertices[0] : 0)) {
    const Integer near = factor.value * to_port(0, i);
    for (const int j : Members(vertices[1])) matrix(rest)[triangle_index(i, j)].add_product(near, to_port(1, j));
  }
  return rest;
}

}  // namespace lcse
