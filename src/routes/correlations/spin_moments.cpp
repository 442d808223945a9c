#include "routes/correlations/spin_moments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>

#include "algebra/combinatorics.hpp"
#include "algebra/integer_rows.hpp"
#include "graphs/canonical.hpp"
#include "routes/correlations/timed_moments.hpp"
#include "support/invariant.hpp"
#include "weights/pauli_moments.hpp"
#include "weights/splitting_steps.hpp"
#include "weights/vertex_splitting.hpp"

namespace lcse {
namespace {

/// A graph as the tables know it. Vertices of degree 2 or 3 have become spins 1/2, each for a factor s.s / 3. The
/// others and the clock are marked, and the key is their number, their spins, and the canonical key of the contracted
/// graph. Where a symmetry of the graph exchanges unlike marks, it has several keys, which costs only time.
struct TabledGraph {
  explicit TabledGraph(const SpinGraph& given) {
    Multigraph graph = given.graph;
    const PerVertex<std::uint8_t> degrees = graph.degrees();
    VertexSpins of_mark{};
    int marks = 0;
    graph.marked = 0;
    for (int vertex = 0; vertex < graph.vertices; ++vertex) {
      const std::uint16_t spin = given.spins[vertex];
      if (spin == 1 || (spin == clock_vertex && is_stopped(graph, degrees, vertex))) continue;
      if (spin != clock_vertex && degrees[vertex] < 4) {
        simple |= bit(vertex);
        continue;
      }
      splittable += spin == clock_vertex ? 0 : 1;
      graph.marked |= bit(vertex);
      of_mark[marks++] = spin;
    }
    contract(graph);
    order = graph.order();
    const Canonical form = canonical(graph);
    VertexSet labels = 0;
    for (const int vertex : Members(graph.marked)) labels |= bit(form.label[vertex]);
    VertexSpins head{static_cast<std::uint16_t>(marks)};
    int mark = 0;
    for (const int vertex : Members(graph.marked))
      head[1 + count_of(labels & below(form.label[vertex]))] = of_mark[mark++];
    key.assign(reinterpret_cast<const char*>(head.data()), sizeof(head[0]) * (marks + 1));
    key += form.key.bytes();
  }

  /// A leg that meets just one edge has that edge's axis and commutes with all, so its time does not matter.
  static bool is_stopped(const Multigraph& graph, const PerVertex<std::uint8_t>& degrees, int clock) {
    return std::ranges::any_of(graph, [&](Edge e) { return has(e.ends(), clock) && degrees[e.other(clock)] == 2; });
  }

  std::string key;
  int order = 0;
  int splittable = 0;
  VertexSet simple = 0;  ///< the vertices that give a factor
};

SpinGraph spin_graph_from(std::string_view key) {
  const auto take = [&] {
    std::uint16_t word = 0;
    ensure(key.size() >= sizeof word, "a stored graph has its spins");
    std::memcpy(&word, key.data(), sizeof word);
    key.remove_prefix(sizeof word);
    return word;
  };
  VertexSpins of_mark{};
  const int marks = std::min<int>(take(), max_vertices);
  for (int mark = 0; mark < marks; ++mark) of_mark[mark] = take();
  SpinGraph result{Multigraph::from_key(key), {}};
  result.spins.fill(1);
  int mark = 0;
  for (const int vertex : Members(result.graph.marked)) result.spins[vertex] = of_mark[mark++];
  return result;
}

/// The marked vertices but the clock.
VertexSet to_be_split(const SpinGraph& tabled) {
  VertexSet vertices = 0;
  for (const int vertex : Members(tabled.graph.marked))
    vertices |= tabled.spins[vertex] == clock_vertex ? 0 : bit(vertex);
  return vertices;
}

/// That of the lowest degree, which leads to half as many splittings in all as the highest.
int vertex_to_split(const SpinGraph& tabled) { return next_to_split(tabled.graph, to_be_split(tabled)); }

/// Calls visit(components, number of blocks, number of partitions that give them).
template <class Visitor>
void for_each_spin_splitting(const SpinGraph& whole, int vertex, Visitor visit) {
  std::vector<SpinGraph> components;
  split_vertex(whole.graph, vertex, [&](const Multigraph& split, const Blocks& parts, int blocks, const Integer& ways) {
    components.clear();
    for (const Block& part : parts) {
      SpinGraph& component = components.emplace_back(SpinGraph{split.induced(part.vertices), {}});
      int label = 0;
      for (const int member : Members(part.vertices))
        component.spins[label++] = member == vertex ? 1 : whole.spins[member];
    }
    visit(components, blocks, ways);
  });
}

}  // namespace

Integer casimir_of(int twice, const Scale& scale) {
  return Spin{twice}.is_symbolic() ? scale.casimir() : Integer(Int128{twice} * (twice + 2));
}

SpinMoments::SpinMoments(Runner& runner, const Scale& scale) : runner_(runner), scale_(scale) {
  for (int order = 0; order <= max_edges + 1; ++order) {
    from_half_scale_.push_back(scale_.denominator(order).divided_exactly(half_scale_.denominator(order)));
  }
}

std::string SpinMoments::table_name(int splittable) const {
  if (splittable == 0) return "weights/timed_moments";
  return fmt::format("weights/spin_moments/{}/{}", scale_.name(), splittable);
}

void SpinMoments::require(const SpinGraphList& graphs) {
  const int most = scale_.is_spin_half() ? 0 : (max_edges + 1) / 2;
  while (std::ssize(tables_) <= most) tables_.push_back(&runner_.table(table_name(static_cast<int>(tables_.size()))));

  using Need = SplittingSteps::Need;
  const auto note = [](const SpinGraph& graph, const Need& need) {
    const TabledGraph tabled(graph);
    need(tabled.key, tabled.splittable);
  };
  const auto wanted = [&](std::size_t begin, std::size_t end, const Need& need) {
    for (std::size_t item = begin; item < end; ++item) {
      graphs.visit(item, [&](const SpinGraph& graph) { note(graph, need); });
    }
  };
  const auto parts_of = [&](std::string_view key, const Need& need) {
    const SpinGraph whole = spin_graph_from(key);
    for_each_spin_splitting(whole, vertex_to_split(whole), [&](const auto& components, int, const Integer&) {
      for (const SpinGraph& component : components) note(component, need);
    });
  };
  const auto level_of = [&](std::string_view key) {
    return most == 0 ? 0 : count_of(to_be_split(spin_graph_from(key)));
  };
  const auto compute = [&](int level, const SplittingSteps::Keys& keys) {
    if (level == 0) return compute_unsplittable(keys, graphs.order);
    const auto split = [&](std::size_t item, Table& rows) {
      insert_integers(rows, keys[item], sum_over_splittings(spin_graph_from(keys[item])));
    };
    runner_.run({Stage::weights, graphs.order, table_name(level), Merge::fill, keys.size(), each_item(split)});
  };
  const std::string scratch = fmt::format("weights/missing/{}/{}/spins", scale_.name(), graphs.name);
  SplittingSteps{graphs.order, scratch, tables_, graphs.items, wanted, parts_of, level_of, compute}.run(runner_);
}

void SpinMoments::compute_unsplittable(const std::vector<std::string_view>& keys, int order) {
  const auto compute = [&](std::size_t begin, std::size_t end, Table& rows) {
    const auto store = [&](std::size_t item, int edges, std::vector<Integer> values) {
      const Integer common = gcd(half_scale_.denominator(edges), factorials[edges - 1]);
      const Integer factor = half_scale_.denominator(edges).divided_exactly(common);
      const Integer divisor = Integer(factorials[edges - 1]).divided_exactly(common);
      for (Integer& value : values) value = value.divided_exactly(divisor) * factor;
      insert_integers(rows, keys[item], values);
    };
    std::vector<TimedGraph> timed;
    std::vector<Multigraph> plain;
    std::vector<bool> has_clock;
    for (std::size_t item = begin; item < end; ++item) {
      const Multigraph graph = spin_graph_from(keys[item]).graph;
      has_clock.push_back(graph.marked != 0);
      graph.marked != 0 ? timed.push_back({graph, std::countr_zero(graph.marked)}) : plain.push_back(graph);
    }
    std::vector<std::vector<Integer>> functions = timed_moments(timed);
    const std::vector<Int128> numbers = pauli_moments(plain);
    for (std::size_t item = begin, t = 0, p = 0; item < end; ++item) {
      if (has_clock[item - begin]) {
        store(item, timed[t].graph.order(), std::move(functions[t]));
        ++t;
      } else {
        store(item, plain[p].order(), {numbers[p]});
        ++p;
      }
    }
  };
  runner_.run({Stage::weights, order, table_name(0), Merge::fill, keys.size(), compute});
}

std::vector<Integer> SpinMoments::sum_over_splittings(const SpinGraph& whole) const {
  const int vertex = vertex_to_split(whole);
  std::vector<std::vector<Integer>> by_blocks;  // for each g_l
  for_each_spin_splitting(whole, vertex, [&](const auto& components, int blocks, const Integer& ways) {
    Scaled factor{ways};
    std::vector<Integer> timed{1};  // at most one component has the clock
    for (const SpinGraph& component : components) {
      std::vector<Integer> values = (*this)(component);
      factor.multiply(scale_, values.size() == 1 ? values[0] : Integer(1), component.graph.order());
      if (values.size() > 1) timed = std::move(values);
    }
    by_blocks.resize(std::max(by_blocks.size(), timed.size()));
    for (std::size_t l = 0; l < timed.size(); ++l) {
      if (std::ssize(by_blocks[l]) <= blocks) by_blocks[l].resize(blocks + 1);
      by_blocks[l][blocks].add_product(timed[l], factor.value);
    }
  });
  std::vector<Integer> sums;
  sums.reserve(by_blocks.size());
  for (const auto& terms : by_blocks) sums.push_back(sum_splittings(terms, casimir_of(whole.spins[vertex], scale_)));
  return sums;
}

std::vector<Integer> SpinMoments::operator()(const SpinGraph& graph) const {
  const TabledGraph tabled(graph);
  std::optional<std::string_view> row = tables_[tabled.splittable]->find(tabled.key);
  if (!row) report_broken("an earlier step has computed every moment that is needed");
  Integer factor = scale_.ratio(graph.graph.order(), tabled.order);
  if (tabled.splittable == 0) factor = factor * from_half_scale_[tabled.order];
  Int128 threes = 1;
  for (const int vertex : Members(tabled.simple)) {
    factor = factor * casimir_of(graph.spins[vertex], scale_);
    threes *= 3;
  }
  std::vector<Integer> values;
  while (!row->empty()) {
    values.push_back(Integer::take_from(*row) * factor);
    if (threes != 1) values.back() = values.back().divided_exactly(threes);
  }
  return values;
}

}  // namespace lcse
