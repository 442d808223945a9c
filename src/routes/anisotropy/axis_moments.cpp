// Splitting a vertex of spin S gives its j-th block the factor ((2S+1)^2 - j^2) / (2j + 1). A vertex that has lost some
// blocks keeps their number in the high bits of its spin, so that the graphs on the way can be stored too. Its label is
// 2S + 2048 * (blocks lost).
#include "routes/anisotropy/axis_moments.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algebra/combinatorics.hpp"
#include "algebra/integer_rows.hpp"
#include "support/invariant.hpp"
#include "weights/pauli_moments.hpp"
#include "weights/splitting_steps.hpp"

namespace lcse {
namespace {

constexpr int spin_half_label = 1;
constexpr int one_block_lost = 2048;
static_assert(limits::twice_spin < one_block_lost && max_edges * one_block_lost < 65536);

int twice_spin_in(int label) { return label % one_block_lost; }
int next_block_of(int label) { return label / one_block_lost + 1; }

/// The product of 2j + 1 for first <= j < end.
Integer odd_numbers(int first, int end) {
  Integer product = 1;
  for (int j = first; j < end; ++j) product = product * (2 * j + 1);
  return product;
}

/// Clears the factors of all the blocks that a vertex can give.
Integer splitting_denominator(int label, int degree) {
  return label == spin_half_label ? 1 : odd_numbers(next_block_of(label), next_block_of(label) + degree / 2);
}

/// The factor of the next block, times the splitting_denominator before it is taken, and divided by that afterwards.
Integer block_factor(int label, int degree, int degree_left) {
  const int block = next_block_of(label);
  const int states = twice_spin_in(label) + 1;
  return odd_numbers(block + 1 + degree_left / 2, block + degree / 2) * (states * states - block * block);
}

/// Turns each vertex that can give just one more block into a spin 1/2. Returns the factor that this leaves.
Integer settle_spins(AxisGraph& graph) {
  Integer factor = 1;
  const PerVertex<std::uint8_t> degrees = graph.degrees();
  for (int vertex = 0; vertex < graph.vertices; ++vertex) {
    const int label = graph.spins[vertex];
    if (label == spin_half_label || (degrees[vertex] > 3 && next_block_of(label) < twice_spin_in(label))) continue;
    if (degrees[vertex] > 0) factor = factor * block_factor(label, degrees[vertex], 0);
    graph.spins[vertex] = spin_half_label;
  }
  return factor;
}

/// A loop on a spin 1/2 is 1 or 0. Returns the factor that it leaves in r! times the moment.
Int128 remove_plain_loops(AxisGraph& graph) {
  Int128 factor = 1;
  for (int index = graph.size; index-- > 0;) {
    const AxisEdge edge = graph.edges[index];
    if (!edge.is_loop() || graph.spins[vertex_of(edge.first)] != spin_half_label) continue;
    factor *= edge.first == edge.second ? graph.rank() : 0;
    graph.edges[index] = graph.edges[--graph.size];
  }
  return factor;
}

/// Finishes one vertex before it starts on the next. Returns -1 if all have spin 1/2.
int vertex_to_split(const AxisGraph& graph) {
  const PerVertex<std::uint8_t> degrees = graph.degrees();
  std::tuple<int, int, int> best{0, 0, -1};
  for (int vertex = 0; vertex < graph.vertices; ++vertex) {
    if (graph.spins[vertex] == spin_half_label) continue;
    best = std::max(best, {next_block_of(graph.spins[vertex]), degrees[vertex], vertex});
  }
  return std::get<2>(best);
}

/// Finds which operators anticommute, and returns the trace of their product, or 0 if that is imaginary.
int pauli_trace(const AxisGraph& graph, PauliOperators& operators) {
  // The power of i in the product of two Pauli matrices, by 4 * first + second: x y = i z. The missing end of a leg
  // counts as the matrix 1 at vertex 0.
  static constexpr std::array<std::uint8_t, 16> phases{0, 0, 0, 0, 0, 0, 1, 3, 0, 3, 0, 1, 0, 1, 3, 0};
  std::array<std::uint32_t, 4 * max_vertices> at_end;
  std::fill_n(at_end.begin(), 4 * graph.vertices, 0);
  PauliWord product = 0;
  int powers_of_i = 0;
  operators.size = graph.size;
  for (int op = 0; op < graph.size; ++op) {
    for (const AxisEnd end : {graph.edges[op].first, graph.edges[op].second}) {
      at_end[end] |= bit(op);
      powers_of_i += phases[4 * (product >> (2 * vertex_of(end)) & 3) + end % 4];
      product ^= pauli_word(end);
    }
  }
  for (std::uint32_t* at = at_end.data(); at != at_end.data() + 4 * std::ptrdiff_t{graph.vertices}; at += 4) {
    const std::array others{0U, at[2] | at[3], at[1] | at[3], at[1] | at[2]};
    std::ranges::copy(others, at);
  }
  for (int op = 0; op < graph.size; ++op)
    operators.rows[op] = at_end[graph.edges[op].first] ^ at_end[graph.edges[op].second];
  return powers_of_i % 2 != 0 ? 0 : 1 - powers_of_i % 4;
}

/// r! times the moments of graphs of spins 1/2 without loops.
std::vector<Int128> spin_half_moments(std::span<const AxisGraph> graphs) {
  std::vector<PauliOperators> sets(graphs.size());
  std::vector<int> factors;
  factors.reserve(graphs.size());
  for (const AxisGraph& graph : graphs) {
    factors.push_back(pauli_trace(graph, sets[factors.size()]) * (graph.rank() == graph.size ? graph.size : 1));
  }
  std::vector<Int128> moments = cyclic_orderings(sets);
  for (std::size_t index = 0; index < moments.size(); ++index) moments[index] *= factors[index];
  return moments;
}

int splitting_level(const AxisGraph& graph) {
  const PerVertex<std::uint8_t> degrees = graph.degrees();
  int ends = 0;
  for (int vertex = 0; vertex < graph.vertices; ++vertex) {
    ends += graph.spins[vertex] == spin_half_label ? 0 : degrees[vertex];
  }
  return ends / 2;
}

/// Gives the scaled moment of a normalised graph without a bridge.
using LookUpMoment = std::function<Integer(const AxisGraph& normalised)>;

/// The moment of any graph, times r! and the splitting_denominator of each vertex.
Integer scaled_moment(AxisGraph graph, const LookUpMoment& look_up) {
  const auto of_bridgeless = [&](AxisGraph part) {
    if (part.rank() == 1) return Integer(1);  // two legs on a spin 1/2
    const int sign = part.normalise();
    return look_up(part) * sign;
  };
  Integer product = settle_spins(graph);
  product = product * remove_plain_loops(graph);
  if (product.is_zero()) return 0;
  const BridgelessParts parts(graph);
  if (parts.count == 1) return product * of_bridgeless(graph);
  const PerVertex<std::uint8_t> degrees = graph.degrees();
  for (int index = 0; index < parts.count; ++index) {
    int ends = 0;
    for (const int vertex : Members(parts.vertices[index])) ends += degrees[vertex];
    if (ends % 2 != 0) return 0;
  }
  for (int index = 0, rank = 0; index < parts.count && !product.is_zero(); ++index) {
    const AxisGraph part = graph.restricted(parts.vertices[index]);
    rank += part.rank();
    product = product * binomials[rank][part.rank()] * of_bridgeless(part);
  }
  return product;
}

/// Whether the graph can go straight to the kernel, once its spins are settled.
bool needs_no_table(AxisGraph graph) {
  settle_spins(graph);
  return splitting_level(graph) == 0 && std::ranges::none_of(graph, &AxisEdge::is_loop);
}

std::string axis_table(int level) { return fmt::format("weights/axis_moments/{}", level); }

/// Sums over the blocks that hold the first end at a vertex. Each becomes a new vertex of spin 1/2, so its axes must
/// multiply to 1: of the ends x x y y, the block takes x x and leaves y y, or takes all four.
class BlockSplitter {
 public:
  BlockSplitter(const AxisGraph& graph, int vertex, const LookUpMoment& look_up)
      : look_up_(look_up),
        graph_(graph),
        vertex_(vertex),
        label_(graph.spins[vertex]),
        degree_(graph.degrees()[vertex]) {
    graph_.spins[vertex] += one_block_lost;
    graph_.spins[graph_.vertices++] = spin_half_label;
    const int first = next_slot(0);
    move(first, graph.vertices);
    choose(first + 1, end_at(first) % 4, 1, 1);
  }

  Integer sum;

 private:
  /// The first ends of all edges, then their second ends.
  AxisEnd& end_at(int slot) {
    return slot < graph_.size ? graph_.edges[slot].first : graph_.edges[slot - graph_.size].second;
  }
  int next_slot(int slot) {
    while (slot < 2 * graph_.size && (end_at(slot) == no_end || vertex_of(end_at(slot)) != vertex_)) ++slot;
    return slot;
  }
  void move(int slot, int vertex) { end_at(slot) = axis_end(vertex, end_at(slot) % 4 - 1); }

  /// Of equal edges, which lie side by side, only the number in the block matters.
  void choose(int from_slot, int product, int members, std::int64_t ways) {
    const int slot = next_slot(from_slot);
    if (slot == 2 * graph_.size) {
      if (product == 0)
        sum.add_product(scaled_moment(graph_, look_up_), block_factor(label_, degree_, degree_ - members) * ways);
      return;
    }
    const int edge = slot % graph_.size;
    int equal = 1;
    while (edge + equal < graph_.size && graph_.edges[edge + equal] == graph_.edges[edge]) ++equal;
    choose(slot + equal, product, members, ways);
    for (int taken = 1; taken <= equal; ++taken) {
      move(slot + taken - 1, graph_.vertices - 1);
      product ^= end_at(slot) % 4;
      choose(slot + equal, product, members + taken, ways * binomials[equal][taken]);
    }
    for (int taken = 0; taken < equal; ++taken) move(slot + taken, vertex_);
  }

  const LookUpMoment& look_up_;
  AxisGraph graph_;
  int vertex_;
  int label_;
  int degree_;
};

}  // namespace

void AxisMoments::require(const std::string& name, int order, std::size_t items, const List& list) {
  const auto has_loops = [](const SiteType& type) { return type.single_ion != Matrix{}; };
  if (interactions_.only_halves() && std::ranges::none_of(interactions_.types, has_loops)) return;
  while (std::ssize(tables_) <= order + 1) {
    tables_.push_back(&runner_.table(axis_table(static_cast<int>(tables_.size()))));
  }
  using Need = SplittingSteps::Need;
  const auto noting = [](const Need& need) -> LookUpMoment {
    return [&need](const AxisGraph& graph) {
      need(graph.key().bytes(), splitting_level(graph));
      return 1;
    };
  };
  const auto wanted = [&](std::size_t begin, std::size_t end, const Need& need) {
    list(begin, end, [&, note = noting(need)](std::span<const AxisGraph> graphs) {
      for (const AxisGraph& graph : graphs) {
        if (!needs_no_table(graph)) scaled_moment(graph, note);
      }
    });
  };
  const auto parts_of = [&](std::string_view key, const Need& need) {
    const AxisGraph graph = AxisGraph::from_key(key);
    const LookUpMoment note = noting(need);
    const BlockSplitter splitter(graph, vertex_to_split(graph), note);
  };
  const auto level_of = [](std::string_view key) { return splitting_level(AxisGraph::from_key(key)); };
  const auto fill = [&](int level, const SplittingSteps::Keys& keys) { compute(level, order, keys); };
  SplittingSteps{order, "weights/missing/axes/" + name, tables_, items, wanted, parts_of, level_of, fill}.run(runner_);
}

void AxisMoments::compute(int level, int order, const std::vector<std::string_view>& keys) {
  const LookUpMoment look_up = [this](const AxisGraph& graph) { return stored(graph); };
  const auto compute = [&](std::size_t begin, std::size_t end, Table& rows) {
    std::vector<AxisGraph> graphs;
    for (std::size_t item = begin; item < end; ++item) graphs.push_back(AxisGraph::from_key(keys[item]));
    const std::vector<Int128> plain = level == 0 ? spin_half_moments(graphs) : std::vector<Int128>();
    for (std::size_t index = 0; index < graphs.size(); ++index) {
      const AxisGraph& graph = graphs[index];
      insert_integer(rows, keys[begin + index],
                     level == 0 ? plain[index] : BlockSplitter(graph, vertex_to_split(graph), look_up).sum);
    }
  };
  runner_.run({Stage::weights, order, axis_table(level), Merge::fill, keys.size(), compute});
}

Integer AxisMoments::stored(const AxisGraph& normalised) const {
  std::optional<std::string_view> row = tables_.at(splitting_level(normalised))->find(normalised.key().bytes());
  if (!row) report_broken("an earlier step has computed the moment of every graph with axes");
  return Integer::take_from(*row);
}

std::vector<Integer> AxisMoments::operator()(std::span<const AxisGraph> graphs) const {
  if (tables_.empty()) {  // spins 1/2 without loops
    const std::vector<Int128> plain = spin_half_moments(graphs);
    return {plain.begin(), plain.end()};
  }
  const LookUpMoment look_up = [this](const AxisGraph& graph) { return stored(graph); };
  std::vector<Integer> moments(graphs.size());
  std::vector<AxisGraph> plain;
  std::vector<std::size_t> places;
  for (std::size_t index = 0; index < graphs.size(); ++index) {
    if (needs_no_table(graphs[index])) {
      moments[index] = settle_spins(plain.emplace_back(graphs[index]));
      places.push_back(index);
    } else {
      moments[index] = scaled_moment(graphs[index], look_up);
    }
  }
  const std::vector<Int128> found = spin_half_moments(plain);
  for (std::size_t index = 0; index < plain.size(); ++index)
    moments[places[index]] = moments[places[index]] * found[index];
  for (std::size_t index = 0; index < graphs.size(); ++index) {
    const AxisGraph& graph = graphs[index];
    const PerVertex<std::uint8_t> degrees = graph.degrees();
    Integer divisor = factorials[graph.rank()];
    for (int vertex = 0; vertex < graph.vertices; ++vertex) {
      divisor = divisor * splitting_denominator(graph.spins[vertex], degrees[vertex]);
    }
    moments[index] = (moments[index] * interactions_.denominators[graph.rank()]).divided_exactly(divisor);
  }
  return moments;
}

}  // namespace lcse
