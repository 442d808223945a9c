#include "graphs/multigraph.hpp"

#include <algorithm>
#include <cstring>

#include "support/error.hpp"

namespace lcse {

Multigraph Multigraph::from_key(std::string_view bytes) {
  Multigraph graph;
  graph.vertices = 1;
  for (; bytes.size() >= 2; bytes.remove_prefix(2)) {
    std::uint16_t code = 0;
    std::memcpy(&code, bytes.data(), 2);
    const int higher = code >> 10 & 31;
    const int lower = code >> 5 & 31;
    graph.vertices = std::max(graph.vertices, higher + 1);
    if (higher == lower) {
      graph.marked |= bit(higher);
    } else if (graph.size < std::ssize(graph.edges)) {
      graph.append(lower, higher, code & 31);
    } else {
      throw Error("a stored graph is malformed");
    }
  }
  return graph;
}

GraphKey Multigraph::key() const {
  GraphKey key{};
  for (const Edge& edge : *this) key.codes[key.size++] = GraphKey::code(edge.from, edge.to, edge.count);
  for (const int vertex : Members(marked)) key.codes[key.size++] = GraphKey::code(vertex, vertex, 0);
  return key;
}

int Multigraph::order() const {
  int order = 0;
  for (const Edge& edge : *this) order += edge.count;
  return order;
}

PerVertex<std::uint8_t> Multigraph::degrees() const {
  PerVertex<std::uint8_t> degrees{};
  for (const Edge edge : *this) {
    degrees[edge.from] += edge.count;
    degrees[edge.to] += edge.count;
  }
  return degrees;
}

PerVertex<VertexSet> Multigraph::neighbours() const {
  PerVertex<VertexSet> neighbours{};
  for (const Edge edge : *this) {
    const VertexSet present = edge.count != 0 ? 1 : 0;
    neighbours[edge.from] |= present << edge.to;
    neighbours[edge.to] |= present << edge.from;
  }
  return neighbours;
}

void Multigraph::join(int from, int to, int count) {
  for (Edge& edge : *this) {
    if (edge.ends() == (bit(from) | bit(to))) {
      edge.count += count;
      return;
    }
  }
  append(from, to, count);
}

void Multigraph::add_path(int from, int to, int length) {
  for (; length > 1; --length) {
    append(from, vertices);
    from = vertices++;
  }
  join(from, to);
}

Multigraph Multigraph::induced(VertexSet kept) const {
  Multigraph part;
  PerVertex<std::uint8_t> label{};
  for (const int vertex : Members(kept)) label[vertex] = part.vertices++;
  for (const int vertex : Members(marked & kept)) part.marked |= bit(label[vertex]);
  for (const Edge edge : *this) {
    part.edges[part.size] = {label[edge.from], label[edge.to], edge.count};
    part.size += static_cast<int>(edge.count != 0) & static_cast<int>((edge.ends() & ~kept) == 0);
  }
  return part;
}

}  // namespace lcse
