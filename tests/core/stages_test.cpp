// Each fast path against a plain one.
#include <hwy/targets.h>

#include <map>
#include <numeric>
#include <utility>

#include "catch.hpp"
#include "core/memory_runner.hpp"
#include "core/models.hpp"
#include "core/nauty_form.hpp"
#include "embed/search.hpp"
#include "formats/lattice/library.hpp"
#include "graphs/canonical.hpp"
#include "graphs/census.hpp"
#include "reduce/cumulants.hpp"
#include "reduce/splits.hpp"
#include "reduce/total_responses.hpp"
#include "weights/kernel.hpp"
#include "weights/pauli_moments.hpp"

namespace lcse::test {
namespace {

Multigraph graph_of(const std::vector<std::array<int, 3>>& edges) {
  Multigraph graph;
  for (const auto& [from, to, count] : edges) {
    graph.append(from, to, count);
    graph.vertices = std::max({graph.vertices, from + 1, to + 1});
  }
  return graph;
}

template <class Labels>
Multigraph relabelled(const Multigraph& graph, const Labels& label) {
  Multigraph result;
  result.vertices = graph.vertices;
  for (const Edge edge : graph) result.append(label[edge.from], label[edge.to], edge.count);
  for (const int vertex : Members(graph.marked)) result.marked |= bit(label[vertex]);
  return result;
}

/// One pair in `sparseness` anticommutes, and an even number of them in all.
Anticommutation random_operators(Random& random, int size, int sparseness) {
  Anticommutation rows{};
  const auto flip = [&](int a, int b) {
    rows[a] ^= bit(b);
    rows[b] ^= bit(a);
  };
  for (int a = 2; a < size; ++a) {
    for (int b = 0; b < a; ++b) {
      if (random.below(sparseness) != 0) continue;
      flip(a, b);
      flip(1, 0);
    }
  }
  return rows;
}

std::int64_t count_every_ordering(const Anticommutation& rows, int size) {
  std::vector<int> ordering(size);
  std::iota(ordering.begin(), ordering.end(), 0);
  std::int64_t count = 0;
  do {
    int sign = 1;
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < i; ++j) sign *= ordering[j] > ordering[i] && has(rows[ordering[i]], ordering[j]) ? -1 : 1;
    }
    count += sign;
  } while (std::next_permutation(ordering.begin(), ordering.end()));
  return count;
}

using Place = std::pair<int, Cell>;

/// Injective maps of a graph in which each vertex is joined to an earlier one, with the first vertex in the home cell.
std::int64_t count_every_map(const Adjacency& lattice, const Multigraph& graph, std::vector<Place>& placed) {
  const int vertex = static_cast<int>(placed.size());
  if (vertex == graph.vertices) return 1;
  std::map<Place, int> contacts;
  const VertexSet earlier = graph.neighbours()[vertex] & below(vertex);
  for (int site = 0; vertex == 0 && site < lattice.sites(); ++site) contacts[{site, Cell(lattice.dimension)}] = 0;
  for (const int other : Members(earlier)) {
    for (const Dart& dart : lattice.darts) {
      if (dart.from != placed[other].first) continue;
      Cell cell = placed[other].second;
      for (int axis = 0; axis < lattice.dimension; ++axis) cell[axis] += dart.cell[axis];
      ++contacts[{dart.to, cell}];
    }
  }
  std::int64_t maps = 0;
  for (const auto& [place, number] : contacts) {
    if (number != count_of(earlier) || std::ranges::count(placed, place) != 0) continue;
    placed.push_back(place);
    maps += count_every_map(lattice, graph, placed);
    placed.pop_back();
  }
  return maps;
}

}  // namespace

TEST_CASE("canonical forms tell graphs apart just as nauty does") {
  Random random(1);
  std::map<std::string, std::vector<unsigned long>> by_ours;
  std::map<std::vector<unsigned long>, std::string> by_nauty;
  for (int trial = 0; trial < 5000; ++trial) {
    Multigraph graph = random_bridgeless(random, trial % 4 == 0 ? 10 + random.below(16) : 2 + random.below(8));
    if (trial % 3 == 0) graph.marked = bit(random.below(graph.vertices)) | bit(random.below(graph.vertices));
    const Canonical form = canonical(graph);
    const std::string key(form.key.bytes());
    const std::vector<unsigned long> certificate = nauty_form(graph).certificate;
    REQUIRE(by_ours.emplace(key, certificate).first->second == certificate);
    REQUIRE(by_nauty.emplace(certificate, key).first->second == key);
    REQUIRE(canonical(relabelled(graph, random.permutation(graph.vertices))).key.bytes() == key);
    GraphKey labelled = relabelled(graph, form.label).key();
    std::sort(labelled.codes.begin(), labelled.codes.begin() + graph.size);
    REQUIRE(labelled.bytes() == key);
    const Multigraph skeleton = skeleton_of(Multigraph::from_key(key.substr(0, 2 * graph.size)));
    REQUIRE(static_cast<double>(count_automorphisms(skeleton)) == nauty_form(skeleton).automorphisms);
  }
}

TEST_CASE("regular graphs that refinement cannot tell apart get different forms") {
  std::set<std::string> keys;
  std::set<std::vector<unsigned long>> certificates;
  Random random(2);
  for (int trial = 0; trial < 300; ++trial) {
    Multigraph cubic;
    cubic.vertices = 10;
    const std::vector<int> matching = random.permutation(10);
    for (int vertex = 0; vertex < 10; ++vertex) cubic.join(vertex, (vertex + 1) % 10);
    for (int i = 0; i < 10; i += 2) cubic.join(matching[i], matching[i + 1]);
    keys.emplace(canonical(cubic).key.bytes());
    certificates.insert(nauty_form(cubic).certificate);
    REQUIRE(keys.size() == certificates.size());
  }
}

TEST_CASE("the census finds the bridgeless multigraphs of the triangular lattice") {
  const Adjacency adjacency(builtin_lattice("triangular"));
  const Symmetry symmetry(adjacency);
  const Neighbourhood lattice(adjacency, symmetry, 6, 6);
  const Embedder embedder(lattice);
  MemoryRunner runner;
  Census census(runner, Closure::closed);
  for (const std::size_t expected : {0, 1, 2, 4, 8, 21, 51, 149, 447, 1456, 4949, 17722}) {
    census.advance([&](const Multigraph& skeleton) { return embedder.fits(skeleton); });
    CHECK(census.multigraphs().graphs.size() == expected);
  }
}

TEST_CASE("the portable kernel counts orderings") {
  Random random(3);
  for (int trial = 0; trial < 100; ++trial) {
    const int size = 1 + trial % 7;
    const Anticommutation rows = random_operators(random, size, 2 + trial % 3);
    REQUIRE(static_cast<std::int64_t>(count_orderings(rows, size)) == count_every_ordering(rows, size));
  }
}

TEST_CASE("the SIMD kernel equals the portable one on every instruction set of this machine") {
  const int size = GENERATE(range(simd_min_size, simd_max_size + 1));
  const int twins = GENERATE_COPY(0, (size - simd_min_size) / 4, (size - simd_min_size) / 2);
  const SetShape shape{size - 2 * twins, twins};
  Random random(size);
  std::vector<Anticommutation> sets(1);  // all commute, which gives the largest numbers
  std::vector<std::int64_t> expected;
  for (int set = 0; set < (size < 15 ? 70 : 4); ++set) {
    Anticommutation& rows = sets.emplace_back(random_operators(random, shape.singles, 2 + set % 8));
    for (int row = shape.singles; row < shape.singles + twins; ++row) rows[row] = random.below(1 << row);
  }
  expected.reserve(sets.size());
  for (const Anticommutation& rows : sets)
    expected.push_back(static_cast<std::int64_t>(count_orderings(with_twins_apart(rows, shape), size)));
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    std::vector<std::int64_t> counts(sets.size());
    count_orderings_simd(sets, shape, counts);
    hwy::SetSupportedTargetsForTest(0);
    INFO(size << " operators with " << twins << " twins on " << hwy::TargetName(target));
    CHECK(counts == expected);
  }
}

TEST_CASE("moments and cumulants of the smallest graphs") {
  MemoryRunner runner;
  const Scale scale(Spin{1});
  Moments moments(runner, scale);
  Cumulants cumulants(runner, scale, moments);
  const auto check = [&](const Multigraph& graph, int moment, int cumulant) {
    cumulants.require({std::string(graph.key().bytes()), graph.order(), 1,
                       [&](std::size_t, const GraphVisitor& visit) { visit(graph); }});
    CHECK(moments(graph) == scale.denominator(graph.order()) * moment);
    CHECK(cumulants(graph) == scale.denominator(graph.order()) * cumulant);
  };
  check(graph_of({{0, 1, 2}}), 3, 3);
  check(graph_of({{0, 1, 1}, {1, 2, 1}, {2, 3, 1}, {3, 4, 1}, {4, 0, 1}}), 3, 3);
  check(graph_of({{0, 1, 3}}), -6, -6);
  check(graph_of({{0, 1, 4}}), 21, -6);
  check(graph_of({{0, 1, 2}, {1, 2, 2}}), 5, -4);
}

TEST_CASE("sectors of the Hilbert space give the total response of the closed graphs") {
  const auto [vertices, order] = GENERATE(table<int, int>(
      {{2, 2}, {2, 16}, {3, 15}, {4, 9}, {5, 16}, {6, 10}, {7, 11}, {7, 12}, {8, 11}, {8, 14}, {8, 16}}));
  Random random(vertices + order);
  Multigraph ring;
  ring.vertices = 1;
  ring.add_path(0, 0, vertices);
  for (int chord = 2; chord < vertices - 1 && chord < 4; ++chord) ring.join(0, chord);
  std::vector<Multigraph> graphs(3, ring);
  for (Multigraph& graph : graphs) {
    while (graph.order() < order) ++graph.edges[random.below(graph.size)].count;
  }
  const auto for_each_closed = [](const Multigraph& graph, const GraphVisitor& visit) {
    for (int i = 0; i < graph.vertices; ++i) {
      for (int j = 0; j < i; ++j) {
        Multigraph closed = graph;
        closed.join(i, j);
        visit(closed);
      }
    }
  };
  MemoryRunner runner;
  const Scale scale(Spin{1});
  Moments moments(runner, scale);
  moments.require({"all", order, graphs.size(), [&](std::size_t item, const GraphVisitor& visit) {
                     visit(graphs[item]);
                     for_each_closed(graphs[item], visit);
                   }});
  // The total is V M, from the diagonal, and a third of the closed moment for each ordered pair.
  std::vector<Integer> expected;
  const Integer divisor = scale.ratio(order + 1, order) * 3;
  for (const Multigraph& graph : graphs) {
    Integer sum = moments(graph) * divisor * graph.vertices;
    for_each_closed(graph, [&](const Multigraph& closed) { sum.add_product(moments(closed), 2); });
    expected.push_back(sum.divided_exactly(divisor));
  }
  // A graph without an edge may have bridges, which the tables do not take.
  const auto moment_of = [&](const Multigraph& graph) {
    return (scale.denominator(graph.order()) * pauli_moments({&graph, 1}).front())
        .divided_exactly(factorials[graph.order() - 1]);
  };
  std::map<std::pair<const Multigraph*, int>, MomentAndTotal> known;
  const auto without_edge = [&](const Multigraph& graph, int edge) {
    const auto [entry, is_new] = known.try_emplace({&graph, edge});
    MomentAndTotal& lower = entry->second;
    if (!is_new) return lower;
    Multigraph less = graph;
    --less.edges[edge].count;
    less = less.induced(below(less.vertices));
    for_each_closed(less, [&](const Multigraph& closed) { lower.total.add_product(moment_of(closed), 2); });
    lower.total = lower.total.divided_exactly(scale.ratio(graph.order(), less.order()) * 3);
    lower.moment = moment_of(less);
    lower.total.add_product(lower.moment, graph.vertices);
    return lower;
  };
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    std::vector<Integer> totals;
    for (const MomentAndTotal& each : total_responses(graphs, without_edge, moments, scale))
      totals.push_back(each.total);
    hwy::SetSupportedTargetsForTest(0);
    INFO(vertices << " vertices and " << order << " edges on " << hwy::TargetName(target));
    CHECK(totals == expected);
  }
}

TEST_CASE("the splits are those sub-multigraphs that have few enough leaves") {
  Random random(4);
  for (int trial = 0; trial < 60; ++trial) {
    const ClosingOrder ordered(random_bridgeless(random, 2 + trial % 9));
    const Multigraph& graph = ordered.graph;
    const SplitRules rules{.rest_leaves = trial % 2 * 2, .part_holds_first = trial % 4 < 2};
    std::vector<Multiplicities> copies;  // of the edges, one by one
    for (int index = 0; index < graph.size; ++index)
      copies.insert(copies.end(), graph.edges[index].count, one_edge(index));
    const auto leaves = [&](Multiplicities side) {
      return std::ranges::count(with_multiplicities(graph, side).degrees(), 1);
    };
    std::map<Multiplicities, int> ways;
    for (std::uint32_t subset = 1; subset < below(graph.order()); subset += rules.part_holds_first ? 2 : 1) {
      Multiplicities part = 0;
      for (const int copy : Members(subset)) part += copies[copy];
      if (leaves(part) == 0 && leaves(multiplicities_of(graph) - part) <= rules.rest_leaves) ++ways[part];
    }
    const std::vector<Split> splits = list_splits(ordered, rules);
    REQUIRE(splits.size() == ways.size());
    for (const Split& split : splits) {
      REQUIRE(split.ways == std::exchange(ways[split.part], 0));
      REQUIRE(split.order == with_multiplicities(graph, split.part).order());
    }
  }
}

TEST_CASE("a dimer is exact up to the highest order") {
  // Z = 3 exp(-x / 4) + exp(3 x / 4) obeys Z chi / beta = exp(-x / 4), so chi / beta times 3 + exp(x) is 1.
  const std::optional<Series> series =
      expand_in_memory({builtin_lattice("dimer"), {}}, {{}, limits::order, {}}).susceptibility;
  Polynomial factor{{{0}, 4}};
  for (int n = 1; n <= limits::order; ++n) factor[{n}] = (n == 1 ? Rational(1) : factor[{n - 1}]) / n;
  Polynomial product;
  add_product(product, series.value_or(Series{}).terms, factor);
  std::erase_if(product, [](const auto& term) { return term.first[0] > limits::order; });
  CHECK(product == Polynomial{{{0}, 1}});
}

TEST_CASE("symmetries are found from the bonds") {
  const auto check = [](const Lattice& lattice, std::size_t operations, std::size_t orbits) {
    const Symmetry symmetry{Adjacency(lattice)};
    CHECK(symmetry.group.size() == operations);
    CHECK(symmetry.orbit_sizes.size() == orbits);
  };
  check(builtin_lattice("anisotropic-triangular"), 4, 1);
  check(builtin_lattice("kagome"), 12, 1);
  check(builtin_lattice("sawtooth"), 2, 2);
  check(builtin_lattice("fcc"), 48, 1);
  check(builtin_lattice("diamond"), 48, 1);
  check(builtin_lattice("pyrochlore"), 48, 1);
  check(doubled_cell(builtin_lattice("square")), 8, 1);

  // A triangle and a chain look alike from each site and its neighbours, but are not.
  Lattice mixed = empty_lattice(1, 6, 1);
  for (int site = 0; site < 6; ++site)
    mixed.bonds.push_back({site, site / 3 * 3 + (site + 1) % 3, {site == 5 ? 1 : 0}, 0});
  check(mixed, 36, 2);
}

TEST_CASE("the search counts what visiting every map counts, whole or in slices") {
  const int seed = GENERATE(range(0, 8));
  Random random(seed);
  const std::vector<std::string> names{"triangular", "pyrochlore", "j1j2-square", "sawtooth"};
  const Adjacency adjacency(seed < 4 ? builtin_lattice(names[seed]) : random_lattice(random, 2, 2, 3, 6));
  const Symmetry symmetry(adjacency);
  const Neighbourhood lattice(adjacency, symmetry, 4, 4);
  const Embedder embedder(lattice);
  for (int trial = 0; trial < 25; ++trial) {
    const Multigraph skeleton = skeleton_of(random_bridgeless(random, 3 + trial % 6));
    const SearchPlan plan = embedder.plan({skeleton});
    const PatternLayout layout({below(skeleton.size)}, static_cast<int>(adjacency.colours.size()), 0, 1);
    const std::uint32_t slices = 1 + trial % 4;
    std::int64_t maps = 0;
    for (std::uint32_t slice = 0; slice < slices; ++slice) {
      embedder.count(plan, layout, {}, {slice, slices}, [&](const Pattern&, std::uint64_t number) { maps += number; });
    }
    std::vector<Place> placed;
    const std::int64_t expected = count_every_map(adjacency, skeleton, placed);
    REQUIRE(maps * static_cast<std::int64_t>(plan.broken_automorphisms) == expected);
    REQUIRE(embedder.fits(skeleton) == (expected > 0));
  }
}

}  // namespace lcse::test
