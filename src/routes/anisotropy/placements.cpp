#include "routes/anisotropy/placements.hpp"

#include <algorithm>
#include <cstring>
#include <tuple>

#include "algebra/combinatorics.hpp"
#include "graphs/skeleton.hpp"
#include "graphs/topology.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

/// An automorphism of a skeleton: where each vertex and edge goes, and the edges that it turns round.
struct Relabelling {
  PerVertex<std::uint8_t> vertices{};
  std::array<std::uint8_t, max_edges> edges{};
  std::uint32_t reversed = 0;
};

/// Finds all automorphisms, as the maps that keep every distance between vertices.
class RelabellingSearch {
 public:
  explicit RelabellingSearch(const Multigraph& skeleton) : skeleton_(skeleton), distance_(distances(skeleton)) {
    extend(0);
  }

  std::vector<Relabelling> found;

 private:
  void extend(int vertex) {
    if (vertex == skeleton_.vertices) return record();
    for (int image = 0; image < skeleton_.vertices; ++image) {
      int kept = 0;
      while (kept < vertex && distance_[vertex][kept] == distance_[image][images_[kept]]) ++kept;
      if (kept < vertex) continue;
      images_[vertex] = image;
      extend(vertex + 1);
    }
  }

  void record() {
    Relabelling& relabelling = found.emplace_back(Relabelling{images_});
    for (int index = 0; index < skeleton_.size; ++index) {
      const Edge edge = skeleton_.edges[index];
      const Edge* image = std::ranges::find(skeleton_, bit(images_[edge.from]) | bit(images_[edge.to]), &Edge::ends);
      relabelling.edges[index] = image - skeleton_.begin();
      if (image->from != images_[edge.from]) relabelling.reversed |= bit(index);
    }
  }

  const Multigraph& skeleton_;
  Distances distance_;
  PerVertex<std::uint8_t> images_{};
};

/// A multigraph with loops, in its least labelling, and the relabellings that lead there from the given one.
struct LeastLabelling {
  LeastLabelling(const ColouredGraph& given, const std::vector<Relabelling>& all) {
    for (int vertex = 0; vertex < given.graph.vertices; ++vertex) looped |= given.loops[vertex] > 0 ? bit(vertex) : 0;
    std::pair<std::array<std::uint8_t, max_edges>, PerVertex<std::uint16_t>> best;
    for (const Relabelling& relabelling : all) {
      decltype(best) image{};
      for (int edge = 0; edge < given.graph.size; ++edge)
        image.first[relabelling.edges[edge]] = given.graph.edges[edge].count;
      for (int vertex = 0; vertex < given.graph.vertices; ++vertex)
        image.second[relabelling.vertices[vertex]] = given.loops[vertex];
      if (!ways.empty() && image > best) continue;
      if (image != best) ways.clear();
      best = image;
      ways.push_back(&relabelling);
    }
    least = {given.graph, best.second};
    for (int edge = 0; edge < given.graph.size; ++edge) least.graph.edges[edge].count = best.first[edge];
  }

  VertexSet looped = 0;  // the vertices with loops, in the given labelling
  ColouredGraph least;
  std::vector<const Relabelling*> ways;
};

/// Visits each way to add so many loops to the vertices from `first_vertex` on.
template <class Visitor>
void share_loops(ColouredGraph& coloured, int first_vertex, int loops, const Visitor& visit) {
  if (loops == 0) return visit(coloured);
  for (int vertex = first_vertex; vertex < coloured.graph.vertices; ++vertex) {
    ++coloured.loops[vertex];
    share_loops(coloured, vertex, loops - 1, visit);
    --coloured.loops[vertex];
  }
}

PlacedGraph least_placement(const LeastLabelling& labelling, const Colouring& colouring,
                            const Interactions& interactions, const std::vector<std::uint8_t>& opposite) {
  const auto ranking = [](const PlacedGraph& one) {
    return std::tie(one.coloured.types, one.coloured.colours, one.rotation, one.orbits);
  };
  const Multigraph& graph = labelling.least.graph;
  PlacedGraph image{labelling.least};
  PlacedGraph best = image;
  best.coloured.types.fill(-1);
  for (const Relabelling* way : labelling.ways) {
    for (image.rotation = 0; image.rotation < std::ssize(interactions.rotations); ++image.rotation) {
      const SpinRotation& rotation = interactions.rotations[image.rotation];
      for (int vertex = 0; vertex < graph.vertices; ++vertex) {
        image.orbits[way->vertices[vertex]] = colouring.orbits[vertex];
        image.coloured.types[way->vertices[vertex]] =
            rotation.types[interactions.orbit_types[colouring.orbits[vertex]]];
      }
      for (int edge = 0; edge < graph.size; ++edge) {
        const int colour = colouring.colours[edge];
        image.coloured.colours[way->edges[edge]] =
            rotation.colours[has(way->reversed, edge) ? opposite[colour] : colour];
      }
      if (ranking(image) < ranking(best)) best = image;
    }
  }
  return best;
}

}  // namespace

std::string PlacedGraph::key() const {
  const Multigraph& graph = coloured.graph;
  std::vector codes{static_cast<std::uint16_t>(graph.vertices), static_cast<std::uint16_t>(graph.size)};
  const auto append = [&](const auto& values, int size) {
    codes.insert(codes.end(), values.begin(), values.begin() + size);
  };
  append(graph.key().codes, graph.size);
  append(coloured.loops, graph.vertices);
  append(coloured.types, graph.vertices);
  append(coloured.colours, graph.size);
  codes.push_back(rotation);
  append(orbits, graph.vertices);
  return {reinterpret_cast<const char*>(codes.data()), 2 * codes.size()};
}

PlacedGraph PlacedGraph::from_key(std::string_view key) {
  std::vector<std::uint16_t> codes(key.size() / 2 + 2);
  std::memcpy(codes.data(), key.data(), key.size());
  const int vertices = codes[0];
  const int edges = codes[1];
  if (vertices > max_vertices || std::ssize(key) != 6 + 4L * edges + 6L * vertices) {
    throw Error("a stored placement is malformed");
  }
  PlacedGraph placement{{Multigraph::from_key(key.substr(4, 2L * edges))}};
  const std::uint16_t* next = &codes[2 + edges];
  const auto take = [&](auto& values, int size) {
    std::copy_n(next, size, values.begin());
    next += size;
  };
  take(placement.coloured.loops, vertices);
  take(placement.coloured.types, vertices);
  take(placement.coloured.colours, edges);
  placement.rotation = *next++;
  take(placement.orbits, vertices);
  return placement;
}

std::string_view PlacedGraph::graph_in(std::string_view key) {
  return key.substr(0, key.size() - 2 * (1 + static_cast<std::size_t>(key.front())));
}

void count_placements(const Embedder& embedder, const Interactions& interactions, const Multigraph& skeleton, int order,
                      Slice slice, std::map<std::string, Integer>& counts) {
  std::vector<bool> takes_loops;
  takes_loops.reserve(interactions.orbit_types.size());
  for (const int type : interactions.orbit_types) takes_loops.push_back(interactions.has_single_ion(type));
  const int most_loops = std::count(takes_loops.begin(), takes_loops.end(), true) > 0 ? order : 0;

  const std::vector<Relabelling> relabellings = RelabellingSearch(skeleton).found;
  std::vector<LeastLabelling> multigraphs;
  for (int loops = 0; loops <= most_loops; ++loops) {
    for_each_multigraph(least_multigraph(skeleton), order - loops, [&](const Multigraph& graph) {
      ColouredGraph coloured{graph};
      share_loops(coloured, 0, loops, [&](const ColouredGraph& one) { multigraphs.emplace_back(one, relabellings); });
    });
  }

  const Integer per_map = factorials[order + 1] / std::ssize(relabellings);
  const std::vector<std::uint8_t> opposite = opposite_colours(embedder.lattice().adjacency());
  for_each_colouring(embedder, skeleton, slice, [&](const Colouring& colouring, const Integer& maps) {
    VertexSet without_loops = 0;
    for (int vertex = 0; vertex < skeleton.vertices; ++vertex) {
      if (!takes_loops[colouring.orbits[vertex]]) without_loops |= bit(vertex);
    }
    for (const LeastLabelling& labelling : multigraphs) {
      if ((labelling.looped & without_loops) != 0) continue;
      counts[least_placement(labelling, colouring, interactions, opposite).key()].add_product(maps, per_map);
    }
  });
}

}  // namespace lcse
