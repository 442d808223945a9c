#include "routes/anisotropy/placements.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <numeric>
#include <tuple>

#include "algebra/combinatorics.hpp"
#include "algebra/integer_rows.hpp"
#include "embed/search_items.hpp"
#include "graphs/canonical.hpp"
#include "graphs/skeleton.hpp"
#include "graphs/topology.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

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
                            const PerVertex<std::uint16_t>& types, const Interactions& interactions) {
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
        image.coloured.types[way->vertices[vertex]] = rotation.types[types[vertex]];
      }
      for (int edge = 0; edge < graph.size; ++edge) {
        const int colour = colouring.colours[edge];
        image.coloured.colours[way->edges[edge]] =
            rotation.colours[has(way->reversed, edge) ? interactions.opposite[colour] : colour];
      }
      if (ranking(image) < ranking(best)) best = image;
    }
  }
  return best;
}

/// Adds a row for each placement of a bridgeless multigraph on this skeleton, which may be a single vertex.
void count_placements(const Embedder& embedder, const Interactions& interactions, const Multigraph& skeleton, int order,
                      Slice slice, std::map<std::string, Integer>& counts) {
  std::vector<bool> takes_loops;
  takes_loops.reserve(interactions.orbit_types.size());
  for (const int type : interactions.orbit_types) takes_loops.push_back(interactions.has_single_ion(type));

  const std::vector<Relabelling> relabellings = RelabellingSearch(skeleton).found;
  std::vector<LeastLabelling> multigraphs;
  for (const ColouredGraph& one : looped_multigraphs(skeleton, order, interactions))
    multigraphs.emplace_back(one, relabellings);

  const Integer per_map = factorials[order + 1] / std::ssize(relabellings);
  for_each_colouring(embedder, skeleton, slice, [&](const Colouring& colouring, const Integer& maps) {
    VertexSet without_loops = 0;
    PerVertex<std::uint16_t> types{};
    for (int vertex = 0; vertex < skeleton.vertices; ++vertex) {
      types[vertex] = interactions.orbit_types[colouring.orbits[vertex]];
      if (!takes_loops[colouring.orbits[vertex]]) without_loops |= bit(vertex);
    }
    for (const LeastLabelling& labelling : multigraphs) {
      if ((labelling.looped & without_loops) != 0) continue;
      counts[least_placement(labelling, colouring, types, interactions).key()].add_product(maps, per_map);
    }
  });
}

std::string placements_table(int order, const std::string& purpose) {
  return fmt::format("embed/placements/{}/coloured_{}", order, purpose);
}

}  // namespace

int ColouredGraph::order() const { return std::accumulate(loops.begin(), loops.end(), graph.order()); }

LeastLabelling::LeastLabelling(const ColouredGraph& given, const std::vector<Relabelling>& all) {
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

Int128 ColouredGraph::orderings() const {
  Int128 ways = factorials[order()];
  for (const Edge edge : graph) ways /= factorials[edge.count];
  for (const int count : loops) ways /= factorials[count];
  return ways;
}

std::vector<ColouredGraph> looped_multigraphs(const Multigraph& skeleton, int order, const Interactions& interactions) {
  const bool with_loops =
      std::ranges::any_of(interactions.orbit_types, [&](int type) { return interactions.has_single_ion(type); });
  std::vector<ColouredGraph> all;
  for (int loops = 0; loops <= (with_loops ? order : 0); ++loops) {
    for_each_multigraph(least_multigraph(skeleton), order - loops, [&](const Multigraph& graph) {
      ColouredGraph coloured{graph};
      share_loops(coloured, 0, loops, [&](const ColouredGraph& one) { all.push_back(one); });
    });
  }
  return all;
}

std::string PlacedGraph::key() const {
  const Multigraph& graph = coloured.graph;
  std::string bytes(6 + 4 * graph.size + 6 * graph.vertices, '\0');
  char* next = bytes.data();
  const auto append = [&](const auto& values, int size) {
    for (const std::uint16_t code : std::span(values).first(size)) {
      std::memcpy(next, &code, sizeof code);
      next += sizeof code;
    }
  };
  append(std::array{graph.vertices, graph.size}, 2);
  append(graph.key().codes, graph.size);
  append(coloured.loops, graph.vertices);
  append(coloured.types, graph.vertices);
  append(coloured.colours, graph.size);
  append(std::array{rotation}, 1);
  append(orbits, graph.vertices);
  return bytes;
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

PlacedGraph ColouredForms::operator()(const ColouredGraph& coloured, const PerVertex<std::uint16_t>& numbers) {
  // First into the labelling of the skeleton that the census has.
  const Canonical form = coloured.graph.size == 0 ? Canonical{} : canonical(skeleton_of(coloured.graph));
  const Multigraph skeleton = Multigraph::from_key(form.key.bytes());
  ColouredGraph shape{skeleton};
  Colouring colouring;
  PerVertex<std::uint16_t> types{};
  for (int vertex = 0; vertex < skeleton.vertices; ++vertex) {
    shape.loops[form.label[vertex]] = coloured.loops[vertex];
    types[form.label[vertex]] = coloured.types[vertex];
    colouring.orbits[form.label[vertex]] = numbers[vertex];
  }
  for (int index = 0; index < skeleton.size; ++index) {
    const Edge edge = coloured.graph.edges[index];
    Edge* image = std::ranges::find(shape.graph, bit(form.label[edge.from]) | bit(form.label[edge.to]), &Edge::ends);
    const std::uint8_t colour = coloured.colours[index];
    image->count = edge.count;
    colouring.colours[image - shape.graph.begin()] =
        image->from == form.label[edge.from] ? colour : interactions_.opposite[colour];
  }
  key_ = shape.graph.key().bytes();
  for (int vertex = 0; vertex < skeleton.vertices; ++vertex) key_ += static_cast<char>(shape.loops[vertex]);
  key_ += static_cast<char>(skeleton.vertices);
  auto labelling = labellings_.find(key_);
  if (labelling == labellings_.end()) {
    std::vector<Relabelling>& automorphisms = automorphisms_[std::string(form.key.bytes())];
    if (automorphisms.empty()) automorphisms = RelabellingSearch(skeleton).found;
    labelling = labellings_.try_emplace(key_, shape, automorphisms).first;
  }
  return least_placement(labelling->second, colouring, types, interactions_);
}

ColouredList::ColouredList(const Embedding& embedding, const Interactions& interactions, const std::string& purpose)
    : name(placements_table(embedding.order, purpose)), order(embedding.order), runner_(embedding.runner) {
  const SearchItems searches(with_single_vertex(embedding.census.skeletons()), 1 << 25, embedding.embedder);
  const auto compute = [&](std::size_t begin, std::size_t end, Table& rows) {
    std::map<std::string, Integer> counts;
    for (std::size_t item = begin; item < end; ++item) {
      const auto [skeleton, slice] = searches[item];
      count_placements(embedding.embedder, interactions, skeleton, order, slice, counts);
    }
    for (const auto& [key, count] : counts) insert_integer(rows, key, count);
  };
  runner_.run({Stage::embed, order, name, Merge::sum, searches.size(), compute});

  for (std::string_view log = runner_.table(name).log(); !log.empty();) rows_.push_back(Table::take_row(log));
  std::ranges::sort(rows_, {}, &Table::Row::key);
  for (std::size_t row = 0; row <= rows_.size(); ++row) {
    if (row == 0 || row == rows_.size() ||
        PlacedGraph::graph_in(rows_[row].key) != PlacedGraph::graph_in(rows_[row - 1].key)) {
      first_row_.push_back(row);
    }
  }
  items = first_row_.size() - 1;
}

void ColouredList::discard(Runner& runner, int order, const std::string& purpose) {
  runner.discard(placements_table(order, purpose));
}

void ColouredList::discard() {
  items = 0;
  runner_.discard(name);
}

}  // namespace lcse
