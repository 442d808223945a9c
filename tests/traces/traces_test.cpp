// Traces against plain matrices, and the series that they give against those from multigraphs alone.

#include "catch.hpp"
#include "core/memory_runner.hpp"
#include "core/models.hpp"
#include "graphs/skeleton.hpp"
#include "reduce/response.hpp"
#include "routes/one_coupling/cluster_traces.hpp"
#include "routes/one_coupling/site_clusters.hpp"
#include "routes/one_coupling/split.hpp"

namespace lcse::test {
namespace {

constexpr int no_traces = limits::order + 1;

/// H^n e_c for n = 0 to `order`, over all states and in plain big integers.
std::vector<std::vector<Integer>> plain_powers(const Multigraph& skeleton, int constant, VertexSet column, int order) {
  std::vector powers(order + 1, std::vector<Integer>(bit(skeleton.vertices)));
  powers[0][column] = 1;
  for (int n = 1; n <= order; ++n) {
    for (VertexSet state = 0; state < bit(skeleton.vertices); ++state) {
      const Integer& entry = powers[n - 1][state];
      if (entry.is_zero()) continue;
      powers[n][state].add_product(entry, constant);
      for (const Edge edge : skeleton) {
        const bool alike = has(state, edge.from) == has(state, edge.to);
        powers[n][state].add_product(entry, alike ? 1 : -1);
        if (!alike) powers[n][state ^ edge.ends()].add_product(entry, 2);
      }
    }
  }
  return powers;
}

void check_against_plain_traces(const Multigraph& skeleton, TraceOrders orders, int n) {
  const ClusterTraces traces = trace_cluster(skeleton, orders);
  const int size = skeleton.vertices;
  const auto spin = [](VertexSet state, int vertex) { return has(state, vertex) ? -1 : 1; };
  Integer moment;
  std::vector<Integer> rows(size);
  std::vector<Integer> matrix(triangle_size(size));
  for (VertexSet column = 0; column < bit(size); ++column) {
    const auto powers = plain_powers(skeleton, traces.constant, column, n);
    moment += powers[n][column];
    for (int i = 0; i < size; ++i)
      rows[i].add_product(powers[n][column], spin(column, i) * (size - 2 * count_of(column)));
    for (VertexSet row = 0; n <= orders.matrix && row < bit(size); ++row) {
      if (count_of(row) != count_of(column)) continue;
      Integer sum;
      for (int a = 0; a <= n; ++a) sum.add_product(powers[a][row], powers[n - a][row]);
      for (int i = 0; i < size; ++i) {
        for (int j = 0; j <= i; ++j) matrix[triangle_index(i, j)].add_product(sum, spin(row, i) * spin(column, j));
      }
    }
  }
  const auto mean = [&](std::vector<Integer> sums) {
    for (Integer& sum : sums) sum = sum.divided_exactly(bit(size));
    return sums;
  };
  CHECK(traces.moments[n].to_mpz() == moment.divided_exactly(bit(size)).to_mpz());
  if (orders.matrix >= 0) CHECK((traces.rows[n] == mean(rows)));
  if (n <= orders.matrix) CHECK((traces.matrix[n] == mean(matrix)));
}

void check_same_series(const Results& traced, const Results& plain) {
  CHECK((traced.free_energy == plain.free_energy));
  CHECK((traced.susceptibility == plain.susceptibility));
  CHECK((traced.structure_factor == plain.structure_factor));
}

Results with_loops(int most_loops, const Model& model, const Orders& orders, bool by_sites = false) {
  MemoryRunner runner;
  return expand_tracing({most_loops, by_sites}, model, orders, runner);
}

Model triangular() {
  Lattice lattice = empty_lattice(2, 1, 1);
  lattice.bonds = {{0, 0, {1, 0}}, {0, 0, {0, 1}}, {0, 0, {1, -1}}};
  return {lattice, Spin{1}};
}

TEST_CASE("traces agree with plain matrices") {
  Random random(1);
  for (int trial = 0; trial < 24; ++trial) {
    const Multigraph skeleton = skeleton_of(random_bridgeless(random, 2 + random.below(8)));
    if (skeleton.vertices > 7) continue;
    const int order = 2 + random.below(11);
    const TraceOrders orders{order, trial % 4 == 3 ? -1 : order - trial % 4};
    CAPTURE(trial, order);
    check_against_plain_traces(skeleton, orders, order);
    check_against_plain_traces(skeleton, orders, order - 2);
  }
}

TEST_CASE("traces of the highest order are exact with two and with three moduli") {
  for (const int edges : {9, 21}) {
    Multigraph skeleton;
    skeleton.vertices = 7;
    for (int step = 1; step < 7; ++step) {
      for (int from = 0; from + step < 7 && skeleton.size < edges; ++from) skeleton.append(from, from + step);
    }
    check_against_plain_traces(skeleton, {limits::order, limits::order}, limits::order);
    check_against_plain_traces(skeleton, {limits::order - 1, 4}, limits::order - 1);
    // These take the Chebyshev kernel to its limit, and predictions to theirs.
    const ClusterTraces highest = trace_cluster(skeleton, {limits::order, limits::order});
    for (int order = 15; order < limits::order; ++order) {
      CHECK(trace_cluster(skeleton, {order, -1}).moments[order].to_mpz() == highest.moments[order].to_mpz());
    }
    check_against_plain_traces(skeleton, {20, 20}, 20);
  }
}

TEST_CASE("both kernels give the same moments on sectors of many blocks") {
  Multigraph skeleton;
  skeleton.vertices = 1;
  skeleton.add_path(0, 0, 6);
  skeleton.add_path(0, 2, 5);
  skeleton.add_path(1, 7, 2);
  for (const int order : {5, 14, 21}) {
    CHECK((trace_cluster(skeleton, {order, -1}).moments == trace_cluster(skeleton, {order, 0}).moments));
  }
}

TEST_CASE("clusters of sites have the known shapes, and their factors count each bond once") {
  const Adjacency adjacency(triangular().lattice);
  const SiteClusters clusters(adjacency, 7);
  Table rows;
  clusters.count(0, clusters.items(), rows);
  int largest = 0;
  Integer places;
  Integer bonds;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    auto [key, value] = rows[row];
    const Multigraph shape = Multigraph::from_key(key);
    const Integer factor = Integer::take_from(value);
    bonds.add_product(factor, shape.size);
    if (shape.vertices < 7) continue;
    ++largest;
    places += factor;
  }
  CHECK(largest == 54);
  CHECK(places.to_mpz() == 3652);  // fixed polyhexes, OEIS A001207
  CHECK(clusters.estimate() == 3652);
  CHECK(bonds.to_mpz() == 3);
}

TEST_CASE("clusters of sites that are too dense are left to the skeletons") {
  Lattice lattice = empty_lattice(0, 8, 1);
  for (int to = 0; to < 8; ++to) {
    for (int from = 0; from < to; ++from) lattice.bonds.push_back({from, to, {}});
  }
  const Model model{lattice, Spin{1}};
  MemoryRunner runner;
  check_same_series(expand_tracing({0, true}, model, {8, {}}, runner), with_loops(no_traces, model, {8, {}}));
  CHECK(runner.table("graphs/site_clusters/8").contains(SiteClusters::too_dense));
  CHECK(runner.finished("weights/site_clusters/7/7/free_energy+"));
}

TEST_CASE("every split between traces and multigraphs gives the same series on random lattices") {
  Random random(2);
  for (int trial = 0; trial < 18; ++trial) {
    const int dimension = trial % 3;
    const int sites = dimension == 0 ? 4 + random.below(5) : 1 + random.below(3);
    Model model{random_lattice(random, dimension, sites, 1, sites + 2 + random.below(3)), Spin{1}};
    for (Bond& bond : model.lattice.bonds) bond.ratio = trial % 4 == 0 ? Rational(-2, 3) : Rational(1);
    const Orders orders{7 + random.below(3), 7 + random.below(3), trial % 5 == 0 ? std::optional(6) : std::nullopt};
    CAPTURE(trial);
    const Results plain = with_loops(no_traces, model, orders);
    for (const int loops : {0, 2, 4}) check_same_series(with_loops(loops, model, orders), plain);
    for (const int loops : {1, 3}) check_same_series(with_loops(loops, model, orders, true), plain);
    check_same_series(expand_in_memory(model, orders), plain);
  }
}

TEST_CASE("each series alone, and one far above the other, agree with multigraphs") {
  for (const Orders& orders : {Orders{11, {}}, Orders{{}, 10}, Orders{11, 5}, Orders{4, 10}}) {
    check_same_series(expand_in_memory(triangular(), orders), with_loops(no_traces, triangular(), orders));
  }
}

TEST_CASE("traces spare most of the multigraphs, and leave no table behind") {
  MemoryRunner traced;
  MemoryRunner plain;
  expand(triangular(), {10, 10}, traced);
  expand_tracing({no_traces}, triangular(), {10, 10}, plain);
  CHECK(3 * traced.table("weights/moments").size() < plain.table("weights/moments").size());
  MemoryRunner forced;
  expand_tracing({3}, triangular(), {8, 8}, forced);
  CHECK(forced.finished("weights/traced/8/free_energy+total/up_to5"));
  CHECK(forced.table("weights/traced/8/free_energy+total/up_to5").empty());
}

TEST_CASE("tables of one split serve a higher order with another") {
  const Results expected = with_loops(no_traces, triangular(), {10, 10});
  for (const auto& [first, second] : {std::pair(no_traces, 3), {1, 5}, {4, 2}}) {
    MemoryRunner runner;
    expand_tracing({first, first == 4}, triangular(), {8, 7}, runner);
    check_same_series(expand_tracing({second, first == 1}, triangular(), {10, 10}, runner), expected);
  }
}

// Three spins have the levels 3 and -3 in units of x, four times each, so ln Z = 3 ln 2 + ln cosh 3x.
TEST_CASE("a triangle is exact to the highest order") {
  Lattice lattice = empty_lattice(0, 3, 1);
  lattice.bonds = {{0, 1, {}}, {1, 2, {}}, {0, 2, {}}};
  const Results results = expand_in_memory({lattice, Spin{1}}, {limits::order, limits::order});
  // With t = tanh 3x, t' = 3 (1 - t^2), (ln Z)' = 3 t, and chi / beta = (3 + 2 t) / 12. Here x = -beta J / 4.
  std::vector<Rational> t{0, Rational(-3, 4)};
  Polynomial free_energy;
  Polynomial susceptibility{{{0}, Rational(1, 4)}};
  for (int n = 1; n <= limits::order; ++n) {
    Rational square;
    for (int a = 0; a <= n; ++a) square += t[a] * t[n - a];
    t.emplace_back(square * 3 / (4 * (n + 1)));
    add_term(free_energy, {n}, -t[n - 1] / (4 * n));
    add_term(susceptibility, {n}, t[n] / 6);
  }
  CHECK((results.free_energy == Series{limits::order, free_energy}));
  CHECK((results.susceptibility == Series{limits::order, susceptibility}));
}

}  // namespace
}  // namespace lcse::test
