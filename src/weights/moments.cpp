#include "weights/moments.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "algebra/combinatorics.hpp"
#include "graphs/canonical.hpp"
#include "graphs/topology.hpp"
#include "support/error.hpp"
#include "weights/pauli_moments.hpp"
#include "weights/vertex_splitting.hpp"

namespace lcse {
namespace {

/// A marked vertex has a degree of at least 4.
constexpr int max_marks = max_edges / 2;

void store(Table& rows, std::string_view key, const Integer& value) {
  std::string bytes;
  value.append_to(bytes);
  rows.insert(key, bytes);
}

}  // namespace

std::string_view stored_weight(const Table& table, const GraphKey& key) {
  const std::optional<std::string_view> value = table.find(key.bytes());
  if (!value) throw Error("internal error: a weight that an earlier step should have computed is missing");
  return *value;
}

std::string Moments::table_name(int marks) const {
  return marks == 0 ? "weights/moments" : fmt::format("weights/split_moments/{}/{}", scale_.name(), marks);
}

void Moments::note_if_missing(const Multigraph& contracted, const std::vector<const Table*>& noted, Table& rows) const {
  const Canonical form = canonical(contracted);
  const auto holds = [&](const Table* table) { return table->contains(form.key.bytes()); };
  if (!holds(tables_[count_of(contracted.marked)]) && std::ranges::none_of(noted, holds)) rows.insert(form.key.bytes());
}

void Moments::require(const GraphList& graphs) {
  const int most_marks = scale_.is_spin_half() ? 0 : max_marks;
  if (tables_.empty()) {
    for (int marks = 0; marks <= most_marks; ++marks) tables_.push_back(&runner_.table(table_name(marks)));
    for (int order = 0; order <= max_edges; ++order) {
      from_half_scale_.push_back(scale_.denominator(order).divided_exactly(half_scale_.denominator(order)));
    }
  }

  // Find what is missing, from the graphs asked for down through their splittings.
  std::vector<std::string> scratch;
  std::vector<const Table*> noted;
  std::vector<Keys> missing(most_marks + 1);
  const auto find_missing = [&](const std::string& part, std::size_t items, const auto& visit) {
    scratch.push_back(fmt::format("weights/missing/{}/{}/{}", scale_.name(), graphs.name, part));
    runner_.run({Stage::weights, graphs.order, scratch.back(), Merge::collect, items, each_item(visit)});
    const Table& found = *noted.emplace_back(&runner_.table(scratch.back()));
    for (std::size_t row = 0; row < found.size(); ++row) {
      const std::string_view key = found[row].key;
      missing[most_marks == 0 ? 0 : count_of(Multigraph::from_key(key).marked)].push_back(key);
    }
  };
  find_missing("whole", graphs.items, [&](std::size_t item, Table& rows) {
    graphs.visit(item, [&](Multigraph graph) {
      contract(graph);
      if (!scale_.is_spin_half()) mark_splittable(graph);
      note_if_missing(graph, noted, rows);
    });
  });
  for (int marks = most_marks; marks > 0; --marks) {
    if (missing[marks].empty()) continue;
    find_missing(std::to_string(marks), missing[marks].size(), [&](std::size_t item, Table& rows) {
      for_each_splitting(Multigraph::from_key(missing[marks][item]), [&](auto& components, int, const Integer&) {
        for (Multigraph& component : components) {
          contract(component);
          note_if_missing(component, noted, rows);
        }
      });
    });
  }

  // Compute it, from spin 1/2 up. After a resume, some of it is there already.
  for (int marks = 0; marks <= most_marks; ++marks) {
    Keys& keys = missing[marks];
    std::erase_if(keys, [&](std::string_view key) { return tables_[marks]->contains(key); });
    if (keys.empty()) continue;
    if (marks == 0) {
      compute_spin_half(keys, graphs.order);
      continue;
    }
    const auto split = [&](std::size_t item, Table& rows) {
      store(rows, keys[item], sum_over_splittings(Multigraph::from_key(keys[item])));
    };
    runner_.run({Stage::weights, graphs.order, table_name(marks), Merge::fill, keys.size(), each_item(split)});
  }
  for (const std::string& name : scratch) runner_.discard(name);
}

void Moments::compute_spin_half(const Keys& keys, int order) {
  const auto compute = [&](std::size_t begin, std::size_t end, Table& rows) {
    std::vector<Multigraph> graphs;
    graphs.reserve(end - begin);
    for (std::size_t item = begin; item < end; ++item) graphs.push_back(Multigraph::from_key(keys[item]));
    const std::vector<Int128> moments = pauli_moments(graphs);
    for (std::size_t i = 0; i < graphs.size(); ++i) {
      const int edges = graphs[i].order();
      store(rows, keys[begin + i],
            (half_scale_.denominator(edges) * moments[i]).divided_exactly(factorials[edges - 1]));
    }
  };
  runner_.run({Stage::weights, order, table_name(0), Merge::fill, keys.size(), compute});
}

Integer Moments::sum_over_splittings(const Multigraph& graph) const {
  std::vector<Integer> by_blocks;
  const int order = graph.order();
  for_each_splitting(graph, [&](std::vector<Multigraph>& components, int blocks, const Integer& ways) {
    Scaled product;
    for (Multigraph& component : components) {
      contract(component);
      product.multiply(scale_, look_up(component), component.order());
    }
    if (std::ssize(by_blocks) <= blocks) by_blocks.resize(blocks + 1);
    by_blocks[blocks].add_product(product.value, ways * scale_.ratio(order, product.order));
  });
  return sum_splittings(by_blocks, scale_);
}

Integer Moments::look_up(const Multigraph& contracted) const {
  std::string_view bytes = stored_weight(*tables_[count_of(contracted.marked)], canonical(contracted).key);
  Integer moment = Integer::take_from(bytes);
  if (scale_.is_spin_half() || contracted.marked != 0) return moment;
  return moment * from_half_scale_[contracted.order()];
}

Integer Moments::operator()(Multigraph graph) const {
  const int order = graph.order();
  const int contracted = contract(graph);
  const int unsplittable = scale_.is_spin_half() ? 0 : mark_splittable(graph);
  return scale_.with_vertices(look_up(graph), order - contracted, order, contracted + unsplittable);
}

}  // namespace lcse
