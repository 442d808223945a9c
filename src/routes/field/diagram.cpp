#include "routes/field/diagram.hpp"

#include <algorithm>
#include <utility>

#include "graphs/canonical.hpp"
#include "graphs/topology.hpp"
#include "support/invariant.hpp"

namespace lcse::field {
namespace {

/// How many of the first `size` values are below one of them: a small number that no relabelling changes.
std::uint8_t rank_among(const PerVertex<std::uint32_t>& values, int size, int index) {
  int lower = 0;
  for (int other = 0; other < size; ++other) lower += values[other] < values[index] ? 1 : 0;
  return lower;
}

/// Labels from the canonical form of a multigraph whose multiplicities and marks stand for all that a diagram has on
/// each pair of vertices and on each vertex.
PerVertex<std::uint8_t> canonical_labels(const Diagram& diagram) {
  if (diagram.vertices == 1) return {};
  Multigraph graph;
  graph.vertices = diagram.vertices;
  PerVertex<std::uint32_t> on_edge{};
  PerVertex<std::uint32_t> on_vertex{};
  std::copy_n(diagram.spins.begin(), diagram.vertices, on_vertex.begin());
  for (const Line line : diagram) {
    if (!line.is_edge()) {
      on_vertex[line.from] += line.count << (line.to == nowhere ? 8 : 16);
      continue;
    }
    const auto index = std::ranges::find(graph, line.ends(), &Edge::ends) - graph.begin();
    if (index == graph.size) graph.append(line.from, line.to);
    on_edge[index] += line.count << (5 * static_cast<int>(line.type));
  }
  for (int edge = 0; edge < graph.size; ++edge) graph.edges[edge].count += rank_among(on_edge, graph.size, edge);
  PerVertex<std::uint8_t> kinds{};
  for (int vertex = 0; vertex < graph.vertices; ++vertex) {
    kinds[vertex] = rank_among(on_vertex, graph.vertices, vertex);
    if (kinds[vertex] != 0) graph.marked |= bit(vertex);
  }
  return canonical(graph, kinds).label;
}

}  // namespace

Diagram Diagram::from_key(std::string_view key) {
  const auto byte = [&](std::size_t index) { return static_cast<std::uint8_t>(key[index]); };
  ensure(!key.empty() && byte(0) < nowhere && byte(0) < key.size() && key.size() <= byte(0) + 1U + 3 * max_edges,
         "a stored diagram is whole");
  Diagram diagram;
  diagram.vertices = byte(0);
  for (int vertex = 0; vertex < diagram.vertices; ++vertex) diagram.spins[vertex] = byte(1 + vertex);
  for (std::size_t at = 1 + diagram.vertices; at + 3 <= key.size(); at += 3) {
    diagram.add(byte(at) % 32, byte(at + 1) % 32, static_cast<LineType>(byte(at + 2) / 32 % 4), byte(at + 2) % 32);
  }
  return diagram;
}

void Diagram::add(int from, int to, LineType type, int count) {
  if (from > to) {
    std::swap(from, to);
    negative = negative != (type == LineType::twist && count % 2 != 0);
  }
  if (count == 0 || from == nowhere) return;
  if (to == nowhere) type = LineType::ising;
  for (int index = 0; index < size; ++index) {
    Line& line = lines[index];
    if (line.from != from || line.to != to || line.type != type) continue;
    line.count += count;
    return;
  }
  lines[size++] = {static_cast<std::uint8_t>(from), static_cast<std::uint8_t>(to), type,
                   static_cast<std::uint8_t>(count)};
}

int Diagram::order() const {
  int order = 0;
  for (const Line line : *this) order += line.count;
  return order;
}

PerVertex<std::uint8_t> Diagram::degrees() const {
  PerVertex<std::uint8_t> degrees{};
  for (const Line line : *this) {
    degrees[line.from] += line.count;
    degrees[line.to] += line.count;
  }
  return degrees;
}

bool Diagram::may_have_weight() const {
  VertexSet unbalanced = 0;
  VertexSet adaptable = 0;
  int twists = 0;
  for (const Line line : *this) {
    if (line.type == LineType::exchange) adaptable |= line.ends();
    if (!line.has_z() && line.count % 2 != 0) unbalanced ^= line.ends();
    if (line.type == LineType::twist) twists += line.count;
  }
  return (unbalanced & ~adaptable) == 0 && twists % 2 == 0;
}

Multigraph Diagram::edges() const {
  Multigraph graph;
  graph.vertices = vertices;
  for (const Line line : *this) {
    if (line.is_edge()) graph.join(line.from, line.to, line.count);
  }
  return graph;
}

Diagram Diagram::part_on(VertexSet kept) const {
  Diagram part;
  PerVertex<std::uint8_t> label;
  label.fill(nowhere);
  for (const int vertex : Members(kept)) {
    part.spins[part.vertices] = spins[vertex];
    label[vertex] = part.vertices++;
  }
  for (const Line line : *this) part.add(label[line.from], label[line.to], line.type, line.count);
  return part;
}

Diagram Diagram::in_closing_order() const {
  Multigraph numbered;
  numbered.vertices = vertices;
  for (const Line line : *this) numbered.append(line.from, line.is_edge() ? line.to : line.from, numbered.size);
  const ClosingOrder order(numbered);
  Diagram ordered = *this;
  for (int index = 0; index < size; ++index) ordered.lines[index] = lines[order.graph.edges[index].count];
  return ordered;
}

std::array<VertexSet, max_edges + 1> Diagram::closes() const {
  std::array<VertexSet, max_edges + 1> closed{};
  VertexSet later = 0;
  for (int index = size; index-- > 0; later |= lines[index].ends()) closed[index] = lines[index].ends() & ~later;
  return closed;
}

DiagramKey::DiagramKey(const Diagram& diagram) : sign_(diagram.negative ? -1 : 1) {
  PerVertex<std::uint8_t> label = canonical_labels(diagram);
  label[nowhere] = nowhere;
  bytes_[0] = static_cast<char>(diagram.vertices);
  for (int vertex = 0; vertex < diagram.vertices; ++vertex) {
    bytes_[1 + label[vertex]] = static_cast<char>(diagram.spins[vertex]);
  }
  PerVertex<std::uint32_t> codes{};
  for (int index = 0; index < diagram.size; ++index) {
    const Line line = diagram.lines[index];
    const auto [low, high] = std::minmax(label[line.from], label[line.to]);
    if (line.type == LineType::twist && line.count % 2 != 0 && low != label[line.from]) sign_ = -sign_;
    codes[index] = low << 16 | high << 8 | static_cast<int>(line.type) << 5 | line.count;
  }
  for (int index = 0; index < diagram.size; ++index) {
    char* place = &bytes_[1 + diagram.vertices + 3 * rank_among(codes, diagram.size, index)];
    for (const int shift : {16, 8, 0}) *place++ = static_cast<char>(codes[index] >> shift);
  }
  size_ = 1 + diagram.vertices + 3 * diagram.size;
}

}  // namespace lcse::field
