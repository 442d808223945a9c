#include "embed/cut.hpp"

#include <algorithm>
#include <numeric>

#include "algebra/combinatorics.hpp"
#include "graphs/topology.hpp"

namespace lcse {
namespace {

constexpr std::uint64_t least_effort = 1 << 14;

// Rough relative costs. Those but the first recur for each multigraph on the skeleton.
constexpr int cost_of_map = 4;
constexpr int cost_of_weighing_map = 1;
constexpr int cost_of_overlap = 100;
constexpr int cost_of_product = 12;

std::vector<VertexSet> components(const PerVertex<VertexSet>& neighbours, VertexSet left) {
  std::vector<VertexSet> found;
  while (left != 0) {
    VertexSet component = 0;
    for (VertexSet shell = left & -left; shell != 0;) {
      component |= shell;
      left &= ~shell;
      VertexSet next = 0;
      for (const int vertex : Members(shell)) next |= neighbours[vertex];
      shell = next & left;
    }
    found.push_back(component);
  }
  return found;
}

/// Nothing unless the piece is connected, and narrow enough for the tables of the neighbourhood.
std::optional<Piece> make_piece(Multigraph skeleton, VertexSet inner, std::uint32_t edges, int first, int second,
                                int radius) {
  const VertexSet kept = inner | bit(first) | bit(second);
  for (int edge = 0; edge < skeleton.size; ++edge) skeleton.edges[edge].count = has(edges, edge) ? 1 : 0;
  Piece piece{inner, edges, skeleton.induced(kept), {count_of(kept & below(first)), count_of(kept & below(second))}};
  const Distances distance = distances(piece.skeleton);
  for (int a = 0; a < piece.skeleton.vertices; ++a) {
    for (int b = 0; b < a; ++b) {
      if (distance[a][b] == 0 || distance[a][b] > radius) return std::nullopt;
    }
  }
  piece.span = distance[piece.ends.first][piece.ends.second];
  return piece;
}

/// The number of partial matchings between two sets.
UInt128 matchings(int a, int b) {
  UInt128 count = 0;
  for (int k = 0; k <= std::min(a, b); ++k) count += factorials[k] * binomials[a][k] * binomials[b][k];
  return count;
}

void overlap(const Multigraph& graph, VertexSet movable, VertexSet vacant, PerVertex<std::uint8_t>& place,
             VertexSet kept, const GraphVisitor& visit) {
  if (movable != 0) {
    const int vertex = std::countr_zero(movable);
    for (const int target : Members(vacant)) {
      place[vertex] = target;
      overlap(graph, movable ^ bit(vertex), vacant ^ bit(target), place, kept ^ bit(vertex), visit);
    }
    place[vertex] = vertex;
    return overlap(graph, movable ^ bit(vertex), vacant, place, kept, visit);
  }
  if (kept == below(graph.vertices)) return;
  Multigraph merged;
  merged.vertices = graph.vertices;
  for (const Edge edge : graph) merged.join(place[edge.from], place[edge.to], edge.count);
  visit(merged.induced(kept));
}

}  // namespace

Cutter::Cutter(const Embedder& embedder, int order, Cutting cutting)
    : embedder_(embedder), order_(order), cutting_(cutting), places_(embedder.lattice().radius() + 1) {
  const Neighbourhood& lattice = embedder.lattice();
  for (const Neighbourhood::Pair& pair : lattice.pairs()) {
    for (int span = pair.distance; span <= lattice.radius(); ++span) ++places_[span];
  }
  for (std::uint64_t& places : places_) places = places / lattice.symmetry().group.size() + 1;
}

bool Cutter::considers(const Multigraph& skeleton) const {
  if (cutting_ != Cutting::if_cheaper) return cutting_ == Cutting::always;
  return embedder_.effort(skeleton.vertices, skeleton.size) >= least_effort;
}

UInt128 Cutter::effort_of_product(const Cut& cut) const {
  const std::uint64_t places = places_[std::min(cut.small.span, cut.large.span)];
  const auto terms = [&](const Multigraph& piece) {
    std::uint64_t monomials = 1;
    for (int edge = 1; edge <= piece.size; ++edge) monomials = monomials * (embedder_.colours() - 1 + edge) / edge;
    return std::min({monomials, embedder_.effort(piece.vertices, piece.size) / places + 1, std::uint64_t{1} << 30});
  };
  return UInt128{places} * terms(cut.small.skeleton) * terms(cut.large.skeleton);
}

std::optional<Cut> Cutter::operator()(const Multigraph& skeleton) const {
  if (!considers(skeleton)) return std::nullopt;
  const int spare = embedder_.colours() == 1 ? 0 : order_ - cost(skeleton, Closure::closed);
  const UInt128 multigraphs = binomials[skeleton.size + spare - 1][spare];
  const UInt128 per_map = cost_of_map + cost_of_weighing_map * multigraphs;
  UInt128 least = ~UInt128{0};
  if (cutting_ == Cutting::if_cheaper) {
    least = embedder_.effort(skeleton.vertices, skeleton.size) * per_map / count_automorphisms(skeleton);
  }
  std::optional<Cut> best;
  const auto try_cut = [&](int first, int second, VertexSet small, VertexSet large) {
    std::uint32_t edges = 0;
    for (int edge = 0; edge < skeleton.size; ++edge)
      edges |= (skeleton.edges[edge].ends() & small) != 0 ? bit(edge) : 0;
    const UInt128 effort_of_small = embedder_.effort(skeleton.vertices - count_of(large), count_of(edges));
    const UInt128 effort_of_large =
        embedder_.effort(skeleton.vertices - count_of(small), skeleton.size - count_of(edges));
    UInt128 effort = per_map * (effort_of_small + effort_of_large) +
                     cost_of_overlap * multigraphs * matchings(count_of(small), count_of(large));
    if (effort >= least || effort_of_small > effort_of_large) return;
    const int radius = embedder_.lattice().radius();
    const std::optional<Piece> one = make_piece(skeleton, small, edges, first, second, radius);
    if (!one) return;
    const std::optional<Piece> other = make_piece(skeleton, large, below(skeleton.size) ^ edges, first, second, radius);
    if (!other) return;
    const Cut cut{*one, *other};
    effort += cost_of_product * multigraphs * effort_of_product(cut);
    if (effort >= least) return;
    least = effort;
    best = cut;
  };

  const PerVertex<VertexSet> neighbours = skeleton.neighbours();
  for (int second = 0; second < skeleton.vertices; ++second) {
    for (int first = 0; first <= second; ++first) {
      const VertexSet inner = below(skeleton.vertices) & ~bit(first) & ~bit(second);
      const std::vector<VertexSet> parts = components(neighbours, inner);
      for (std::uint32_t chosen = 1; chosen < below(static_cast<int>(parts.size())); ++chosen) {
        VertexSet small = 0;
        for (const int part : Members(chosen)) small |= parts[part];
        try_cut(first, second, small, inner ^ small);
      }
    }
  }
  return best;
}

void for_each_overlap(const Multigraph& graph, const Cut& cut, const GraphVisitor& visit) {
  PerVertex<std::uint8_t> place;
  std::iota(place.begin(), place.end(), 0);
  overlap(graph, cut.small.inner, cut.large.inner, place, below(graph.vertices), visit);
}

PairLabels::PairLabels(const Neighbourhood& lattice) {
  const std::vector<Neighbourhood::Pair>& pairs = lattice.pairs();
  const std::vector<std::uint32_t> leaders = lattice.pair_orbits(Neighbourhood::Pairs::ordered);
  std::vector<std::uint32_t> forward(pairs.size());
  std::vector<std::uint32_t> backward(pairs.size());
  for (int distance = 0; distance <= lattice.radius(); ++distance) {
    for (std::uint32_t pair = 1; pair < pairs.size(); ++pair) {
      if (pairs[pair].distance != distance) continue;
      if (leaders[pair] == pair) {
        forward[pair] = sizes_.size();
        sizes_.push_back(0);
      }
      const std::uint32_t label = forward[pair] = forward[leaders[pair]];
      backward[lattice.pair_of(pairs[pair].target, pairs[pair].source)] = label;
      ++sizes_[label];
    }
    labels_.push_back(forward);
    labels_.push_back(backward);
    counts_.push_back(sizes_.size());
  }
}

}  // namespace lcse
