#include "reduce/cumulants.hpp"

#include <fmt/format.h>

#include "graphs/canonical.hpp"
#include "reduce/splits.hpp"
#include "support/invariant.hpp"

namespace lcse {

std::string Cumulants::table_name(int edges) const {
  return fmt::format("reduce/cumulants/{}/{}", scale_.name(), edges);
}

void Cumulants::require(const GraphList& graphs) {
  while (std::ssize(tables_) <= graphs.order + 1) {
    tables_.push_back(&runner_.table(table_name(static_cast<int>(tables_.size()))));
  }
  const auto find_missing = [&](std::size_t item, Table& rows) {
    graphs.visit(item, [&](Multigraph graph) {
      contract(graph);
      const Canonical form = canonical(graph);
      if (!tables_[graph.order()]->contains(form.key.bytes())) rows.insert(form.key.bytes());
    });
  };
  const std::string scratch = fmt::format("reduce/missing/{}/{}", scale_.name(), graphs.name);
  runner_.run({Stage::reduce, graphs.order, scratch, Merge::collect, graphs.items, each_item(find_missing)});

  const Table& missing = runner_.table(scratch);
  if (!missing.empty()) {
    moments_.require({graphs.name, graphs.order, missing.size(), [&](std::size_t item, const GraphVisitor& visit) {
                        visit(Multigraph::from_key(missing[item].key));
                      }});
  }
  std::vector<std::vector<std::string_view>> by_order(tables_.size());
  for (std::size_t row = 0; row < missing.size(); ++row) {
    const std::string_view key = missing[row].key;
    const int edges = Multigraph::from_key(key).order();
    if (!tables_[edges]->contains(key)) by_order[edges].push_back(key);
  }
  for (int edges = 0; edges < std::ssize(by_order); ++edges) {
    const std::vector<std::string_view>& keys = by_order[edges];
    if (keys.empty()) continue;
    const auto reduce = [&](std::size_t item, Table& rows) {
      rows.insert(keys[item], compute_row(Multigraph::from_key(keys[item])));
    };
    runner_.run({Stage::reduce, graphs.order, table_name(edges), Merge::fill, keys.size(), each_item(reduce)});
  }
  runner_.discard(scratch);
}

std::string Cumulants::compute_row(const Multigraph& graph) const {
  const Integer moment = moments_(graph);
  Integer cumulant = moment;
  const ClosingOrder ordered(graph);
  const Multiplicities whole = multiplicities_of(ordered.graph);
  ensure(Blocks(graph).size() == 1, "only connected bridgeless graphs have a cumulant");
  for_each_split(ordered, {.rest_leaves = 0, .part_holds_first = true},
                 [&](Multiplicities chosen, int order, int ways) {
                   const Multigraph part = with_multiplicities(ordered.graph, chosen);
                   const Blocks part_blocks(part);
                   if (part_blocks.size() != 1) return;
                   const Multigraph rest = with_multiplicities(ordered.graph, whole - chosen);
                   const Blocks rest_blocks(rest);
                   if (rest_blocks.bridges() > 0) return;
                   Scaled term{look_up(part.induced(part_blocks.begin()->vertices), Column::cumulant), order};
                   for (const Block& block : rest_blocks) {
                     if (term.value.is_zero()) return;
                     const Multigraph component = rest.induced(block.vertices);
                     term.multiply(scale_, look_up(component, Column::moment), component.order());
                   }
                   cumulant.add_product(term.value, -ways);
                 });
  std::string row;
  cumulant.append_to(row);
  moment.append_to(row);
  return row;
}

Integer Cumulants::look_up(Multigraph graph, Column column) const {
  const int order = graph.order();
  const int contracted = contract(graph);
  std::string_view row = stored_weight(*tables_[order - contracted], canonical(graph).key);
  if (column == Column::moment) Integer::take_from(row);
  return scale_.with_vertices(Integer::take_from(row), order - contracted, order, contracted);
}

}  // namespace lcse
