#include "embed/cut.hpp"

#include <algorithm>
#include <numeric>

#include "algebra/combinatorics.hpp"
#include "graphs/topology.hpp"

namespace lcse {
namespace {

constexpr std::uint64_t least_effort = 1 << 13;

// Rough relative costs. The choice of cuts is part of what a results file relies on, so it is made in integers.
constexpr int cost_of_map = 20;
constexpr int cost_of_pattern = 30;
constexpr int cost_of_weight = 3;  // for each pattern
constexpr int cost_of_overlap = 500;
constexpr int cost_of_product = 2;      // of two terms
constexpr int cost_of_separation = 10;  // for each weight

/// Guesses are capped here, so that the product of three fits 128 bits.
constexpr UInt128 vast = UInt128{1} << 36;

UInt128 capped_power(std::uint64_t base, int exponent) {
  UInt128 power = 1;
  for (int i = 0; i < exponent; ++i) power = std::min(power * base, vast);
  return power;
}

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

Piece make_piece(Multigraph skeleton, VertexSet inner, std::uint32_t edges, int first, int second) {
  const VertexSet kept = inner | bit(first) | bit(second);
  for (int edge = 0; edge < skeleton.size; ++edge) skeleton.edges[edge].count = has(edges, edge) ? 1 : 0;
  return {inner, edges, skeleton.induced(kept), {count_of(kept & below(first)), count_of(kept & below(second))}};
}

/// Sets the span, and says whether the piece is connected and narrow enough for the tables of the neighbourhood.
bool measure(Piece& piece, int radius) {
  const Distances distance = distances(piece.skeleton);
  for (int a = 0; a < piece.skeleton.vertices; ++a) {
    for (int b = 0; b < a; ++b) {
      if (distance[a][b] == 0 || distance[a][b] > radius) return false;
    }
  }
  piece.span = distance[piece.ends.first][piece.ends.second];
  return true;
}

/// The number of partial matchings between two sets.
UInt128 matchings(int a, int b) {
  UInt128 count = 0;
  for (int k = 0; k <= std::min(a, b); ++k) count += factorials[k] * binomials[a][k] * binomials[b][k];
  return count;
}

/// Puts each `movable` vertex on a `vacant` one, or leaves it alone. Those left alone are `kept`.
void overlap(const Multigraph& graph, VertexSet movable, VertexSet vacant, PerVertex<std::uint8_t>& place,
             VertexSet kept, const OverlapVisitor& visit) {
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
  PerVertex<std::uint8_t> image{};
  for (const int vertex : Members(kept)) image[vertex] = merged.vertices++;
  for (const int vertex : Members(below(graph.vertices) & ~kept)) image[vertex] = image[place[vertex]];
  for (const Edge edge : graph) merged.join(image[edge.from], image[edge.to], edge.count);
  visit(merged, image);
}

}  // namespace

Cutter::Cutter(const Embedder& embedder, int order, Cutting cutting, const Channels& channels)
    : embedder_(embedder),
      order_(order),
      cutting_(cutting),
      channels_(channels),
      labels_(channels.labels_sites() ? embedder.lattice().symmetry().orbit_sizes.size() : 1) {}

bool Cutter::considers(const Multigraph& skeleton) const {
  if (cutting_ != Cutting::if_cheaper) return cutting_ == Cutting::always;
  return embedder_.estimates()(skeleton) * (channels_.labels_sites() ? skeleton.vertices : 1) >= least_effort;
}

UInt128 Cutter::monomials(int edges) const {
  UInt128 count = 1;
  for (int edge = 1; edge <= edges; ++edge) count = count * (embedder_.colours() - 1 + edge) / edge;
  return std::min(count, vast);
}

UInt128 Cutter::effort_of_search(int vertices, int edges, UInt128 maps, UInt128 separations, const Load& load) const {
  const UInt128 colourings = load.extra_edges == 0 ? monomials(edges) : capped_power(embedder_.colours(), edges);
  const UInt128 patterns = std::min(maps, separations * colourings * capped_power(labels_, vertices));
  return cost_of_map * maps + patterns * (cost_of_pattern + cost_of_weight * load.weights);
}

UInt128 Cutter::effort_of_cut(const Cut& cut, const Load& load) const {
  const MapEstimates& estimates = embedder_.estimates();
  const int span = std::min(cut.small.span, cut.large.span);
  const UInt128 separations = estimates.separations(span);
  const auto maps = [&](const Piece& piece) { return UInt128{piece.maps} * estimates.within(piece.span, span) / 1024; };
  const auto search = [&](const Piece& piece, const Load& its_load) {
    return effort_of_search(piece.skeleton.vertices, piece.skeleton.size, maps(piece), separations, its_load);
  };
  const auto terms = [&](const Piece& piece, UInt128 weights) {
    return std::min(monomials(piece.skeleton.size), maps(piece) * weights / separations + 1);
  };
  // One product for each list of features that the small piece can have.
  const UInt128 repeats =
      std::min<UInt128>(binomials[cut.small.skeleton.size + load.extra_edges][load.extra_edges], load.multigraphs);
  const UInt128 vertex_weights = std::min<UInt128>(
      channels_.labels_sites() ? channels_.weights(count_of(cut.small.inner) + 1) : 1, load.weights / repeats);
  const UInt128 sums = channels_.inverse == Detail::matrix ? labels_ * 2 : labels_ > 1 ? 4 : 2;
  const UInt128 products = std::min(separations * repeats * vertex_weights * sums, vast);
  return search(cut.small, {load.extra_edges, repeats, repeats * vertex_weights}) + search(cut.large, load) +
         cost_of_separation * separations * load.weights +
         cost_of_product * products * terms(cut.small, 1) * terms(cut.large, load.multigraphs / repeats);
}

std::optional<Cut> Cutter::operator()(const Multigraph& skeleton) const {
  if (!considers(skeleton)) return std::nullopt;
  const int extra_edges = embedder_.colours() == 1 ? 0 : order_ - cost(skeleton, Closure::closed);
  const UInt128 labelled = binomials[skeleton.size + extra_edges - 1][extra_edges];
  const UInt128 automorphisms = count_automorphisms(skeleton);
  const int weights = channels_.weights(skeleton.vertices);
  UInt128 least = ~UInt128{0};
  if (cutting_ == Cutting::if_cheaper) {
    const UInt128 maps = embedder_.estimates()(skeleton) / automorphisms;
    least = effort_of_search(skeleton.vertices, skeleton.size, maps, 1, {extra_edges, labelled, labelled * weights});
  }
  // A cut takes one multigraph for all that are isomorphic.
  const UInt128 multigraphs = (labelled + automorphisms - 1) / automorphisms;
  const Load load{extra_edges, multigraphs, (labelled * weights + automorphisms - 1) / automorphisms};
  std::optional<Cut> best;
  const auto try_cut = [&](int first, int second, VertexSet small, VertexSet large) {
    std::uint32_t edges = 0;
    for (int edge = 0; edge < skeleton.size; ++edge)
      edges |= (skeleton.edges[edge].ends() & small) != 0 ? bit(edge) : 0;
    const UInt128 overlaps = std::min(matchings(count_of(small), count_of(large)), vast);
    const UInt128 effort_of_overlaps = overlaps * (cost_of_overlap * multigraphs + cost_of_pattern * load.weights);
    if (effort_of_overlaps >= least) return;
    Cut cut{make_piece(skeleton, small, edges, first, second),
            make_piece(skeleton, large, below(skeleton.size) ^ edges, first, second)};
    cut.small.maps = embedder_.estimates()(cut.small.skeleton);
    cut.large.maps = embedder_.estimates()(cut.large.skeleton);
    if (cut.small.maps > cut.large.maps) return;
    if (!measure(cut.small, embedder_.lattice().radius()) || !measure(cut.large, embedder_.lattice().radius())) return;
    const UInt128 effort = effort_of_overlaps + effort_of_cut(cut, load);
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

void for_each_overlap(const Multigraph& graph, const Cut& cut, const OverlapVisitor& visit) {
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
