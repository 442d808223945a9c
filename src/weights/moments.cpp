#include "weights/moments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "algebra/combinatorics.hpp"
#include "algebra/integer_rows.hpp"
#include "graphs/canonical.hpp"
#include "graphs/form_batch.hpp"
#include "graphs/topology.hpp"
#include "support/invariant.hpp"
#include "weights/pauli_moments.hpp"
#include "weights/splitting_steps.hpp"
#include "weights/vertex_splitting.hpp"

namespace lcse {
namespace {

// The level of a graph is 0 without marks, the degree of the marked vertex with one, and max_edges + marks with more.
constexpr int highest_level = max_edges + 2 * max_edges / least_splittable_degree;

int level_of(const Multigraph& graph) {
  if (graph.marked == 0) return 0;
  if (!std::has_single_bit(graph.marked)) return max_edges + count_of(graph.marked);
  int degree = 0;
  for (const Edge edge : graph) degree += (edge.ends() & graph.marked) != 0 ? edge.count : 0;
  return degree;
}

/// One term of the sum for a marked graph. It is the product over the components, which are contracted.
struct Splitting {
  std::span<const Multigraph> components;
  int blocks;
  const Integer& ways;
};

/// The last marked vertex is split into at most two blocks, and the second stays marked if it can be split again.
template <class Visitor>
void for_each_term(const Multigraph& graph, Visitor visit) {
  const bool is_last = std::has_single_bit(graph.marked);
  std::vector<Multigraph> components;
  const auto separate = [&](Multigraph split, const Blocks& parts, int blocks, const Integer& ways) {
    if (is_last && blocks == 2) {
      split.marked = bit(split.vertices - 1);
      if (level_of(split) < least_splittable_degree) split.marked = 0;
    }
    components.clear();
    for (const Block& part : parts)
      contract(components.emplace_back(parts.size() == 1 ? split : split.induced(part.vertices)));
    visit(Splitting{components, blocks, ways});
  };
  split_vertex(graph, next_to_split(graph, graph.marked), separate, is_last ? 2 : max_edges);
}

/// The Step::compute for spin-1/2 moments, where key_of(item) is a graph.
template <class KeyOf>
auto compute_spin_half(const Scale& scale, KeyOf key_of) {
  return [&scale, key_of](std::size_t begin, std::size_t end, Table& rows) {
    std::vector<Multigraph> graphs;
    graphs.reserve(end - begin);
    for (std::size_t item = begin; item < end; ++item) graphs.push_back(Multigraph::from_key(key_of(item)));
    const std::vector<Int128> sums = pauli_moments(graphs);
    for (std::size_t i = 0; i < graphs.size(); ++i) {
      const int edges = graphs[i].order();
      const Integer moment = (scale.denominator(edges) * sums[i]).divided_exactly(factorials[edges - 1]);
      insert_integer(rows, key_of(begin + i), moment);
    }
  };
}

}  // namespace

std::string_view stored_weight(const Table& table, const GraphKey& key) {
  const std::optional<std::string_view> value = table.find(key.bytes());
  if (!value) report_broken("an earlier step has computed every weight that is needed");
  return *value;
}

std::string Moments::table_name(int level) const {
  if (level == 0) return "weights/moments";
  if (level <= max_edges) return fmt::format("weights/partitions/{}", level);
  return fmt::format("weights/split_moments/{}/{}", scale_.name(), level - max_edges);
}

std::string Moments::scratch_name(const GraphList& graphs) const {
  // Older files have lists of another kind for the higher spins, so these must not have their names.
  return fmt::format("weights/missing/{}/{}{}", scale_.name(), graphs.name, scale_.is_spin_half() ? "" : "/unsplit");
}

void Moments::open_tables() {
  if (!tables_.empty()) return;
  tables_.push_back(&runner_.table(table_name(0)));
  if (scale_.is_spin_half()) return;
  for (int level = 1; level <= highest_level; ++level) tables_.push_back(&runner_.table(table_name(level)));
  for (int order = 0; order <= max_edges; ++order) {
    std::vector<Integer> one_partition{scale_.denominator(order).divided_exactly(half_scale_.denominator(order))};
    std::vector<Integer>& factors = block_factors_.emplace_back(one_partition);
    for (int blocks = 1; 2 * blocks <= order; ++blocks) {
      one_partition.insert(one_partition.begin(), 0);
      factors.push_back(sum_splittings(one_partition, scale_.casimir()));
    }
  }
}

SplittingSteps Moments::steps_for(const GraphList& graphs) {
  open_tables();
  using Need = SplittingSteps::Need;
  const auto wanted = [this, &graphs](std::size_t begin, std::size_t end, const Need& need) {
    FormBatch batch;
    std::array<int, FormBatch::capacity> levels{};
    const auto note = [&](std::size_t index, const FormBatch::Entry& entry) {
      need(entry.form.key.bytes(), levels[index]);
    };
    const GraphVisitor add = [&](Multigraph graph) {
      contract(graph);
      if (!scale_.is_spin_half()) mark_splittable(graph);
      const int level = levels[batch.size()] = level_of(graph);
      batch.add(graph, *tables_[level]);
      if (batch.full()) batch.drain(note);
    };
    for (std::size_t item = begin; item < end; ++item) graphs.visit(item, add);
    batch.drain(note);
  };
  const auto parts_of = [](std::string_view key, const Need& need) {
    for_each_term(Multigraph::from_key(key), [&](const Splitting& term) {
      for (const Multigraph& component : term.components) need(canonical(component).key.bytes(), level_of(component));
    });
  };
  const auto level_of_key = [](std::string_view key) { return level_of(Multigraph::from_key(key)); };
  const auto fill = [this, &graphs](int level, const Keys& keys) { compute(level, keys, graphs.order); };
  return {graphs.order, scratch_name(graphs), tables_, graphs.items, wanted, parts_of, level_of_key, fill};
}

void Moments::require(const GraphList& graphs) { steps_for(graphs).run(runner_); }

void Moments::require_briefly(const GraphList& graphs, const std::function<void()>& use) {
  if (!scale_.is_spin_half()) {
    require(graphs);
    return use();
  }
  const std::string keys = steps_for(graphs).list_wanted(runner_);
  const std::string moments = scratch_name(graphs) + "/moments";
  const Table& missing = runner_.table(keys);
  if (!runner_.finished(moments)) {
    runner_.run({Stage::weights, graphs.order, moments, Merge::collect, missing.size(),
                 compute_spin_half(scale_, [&](std::size_t item) { return missing[item].key; }), true});
  }
  runner_.discard(keys);
  brief_ = &runner_.table(moments);
  use();
  brief_ = nullptr;
  runner_.discard(moments);
}

void Moments::compute(int level, const Keys& keys, int order) {
  Step step{Stage::weights, order, table_name(level), Merge::fill, keys.size(), {}};
  if (level == 0) {
    step.compute = compute_spin_half(half_scale_, [&](std::size_t item) { return keys[item]; });
  } else {
    step.compute = each_item([&](std::size_t item, Table& rows) {
      const Multigraph graph = Multigraph::from_key(keys[item]);
      insert_integers(rows, keys[item],
                      level <= max_edges ? sums_by_blocks(graph) : std::vector{sum_over_splittings(graph)});
    });
  }
  runner_.run(step);
}

/// F_1, F_2, ... of a graph with one mark, on the scale of spin 1/2.
std::vector<Integer> Moments::sums_by_blocks(const Multigraph& graph) const {
  std::vector<Integer> sums(level_of(graph) / 2);
  const int order = graph.order();
  for_each_term(graph, [&](const Splitting& term) {
    // The row of a marked component is a list like this one. That of any other is its moment, which is its F_1.
    const Multigraph& listed = term.components.front().marked != 0 ? term.components.front() : term.components.back();
    Scaled factor{term.ways};
    for (const Multigraph& component : term.components) {
      std::string_view row = &component == &listed ? std::string_view() : stored(component);
      factor.multiply(half_scale_, row.empty() ? 1 : Integer::take_from(row), component.order());
    }
    factor.value = factor.value * half_scale_.ratio(order, factor.order);
    std::string_view row = stored(listed);
    for (std::size_t index = term.blocks - 1; !row.empty(); ++index) {
      ensure(index < sums.size(), "a block has at least two edges");
      sums[index].add_product(Integer::take_from(row), factor.value);
    }
  });
  return sums;
}

Integer Moments::sum_over_splittings(const Multigraph& graph) const {
  std::vector<Integer> by_blocks;
  const int order = graph.order();
  for_each_term(graph, [&](const Splitting& term) {
    Scaled factor{term.ways, term.components.front().order()};
    for (const Multigraph& other : term.components.subspan(1)) factor.multiply(scale_, look_up(other), other.order());
    if (std::ssize(by_blocks) <= term.blocks) by_blocks.resize(term.blocks + 1);
    by_blocks[term.blocks].add_product(look_up(term.components.front()),
                                       factor.value * scale_.ratio(order, factor.order));
  });
  return sum_splittings(by_blocks, scale_.casimir());
}

std::string_view Moments::stored(const GraphKey& key, int level) const {
  if (brief_ != nullptr) {
    if (const std::optional<std::string_view> row = brief_->find(key.bytes())) return *row;
  }
  return stored_weight(*tables_[level], key);
}

std::string_view Moments::stored(const Multigraph& contracted) const {
  return stored(canonical(contracted).key, level_of(contracted));
}

Integer Moments::look_up(const Multigraph& contracted) const {
  std::string_view row = stored(contracted);
  const int marks = count_of(contracted.marked);
  if (scale_.is_spin_half() || marks > 1) return Integer::take_from(row);
  const std::vector<Integer>& factors = block_factors_[contracted.order()];
  Integer moment;
  for (int blocks = marks; !row.empty(); ++blocks) moment.add_product(Integer::take_from(row), factors.at(blocks));
  return moment;
}

Integer Moments::operator()(Multigraph graph) const {
  const int contracted = contract(graph);
  if (scale_.is_spin_half() && contracted == 0) return look_up(graph);
  const int unsplittable = scale_.is_spin_half() ? 0 : mark_splittable(graph);
  const int order = graph.order();
  return scale_.with_vertices(look_up(graph), order, order + contracted, contracted + unsplittable);
}

void Moments::look_up_all(std::span<Multigraph> graphs, std::vector<Integer>& moments) const {
  moments.clear();
  if (!scale_.is_spin_half()) {
    for (const Multigraph& graph : graphs) moments.push_back((*this)(graph));
    return;
  }
  const int order = graphs.front().order();
  FormBatch batch;
  std::array<int, FormBatch::capacity> contracted{};
  for (Multigraph& graph : graphs) {
    contracted[batch.size()] = contract(graph);
    // A graph that contracts is of a lower order, and most likely known from there.
    batch.add(graph, brief_ != nullptr && contracted[batch.size()] == 0 ? *brief_ : *tables_[0]);
    if (!batch.full() && &graph != &graphs.back()) continue;
    batch.drain([&](std::size_t index, const FormBatch::Entry& entry) {
      const std::optional<std::string_view> found = entry.table->find(entry.form.key.bytes());
      std::string_view row = found ? *found : stored(entry.form.key, 0);
      moments.push_back(Integer::take_from(row) * scale_.ratio(order, order - contracted[index]));
    });
  }
}

}  // namespace lcse
