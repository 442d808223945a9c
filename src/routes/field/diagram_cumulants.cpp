#include "routes/field/diagram_cumulants.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algebra/combinatorics.hpp"

namespace lcse::field {
namespace {

std::string cumulants_table(int order) { return fmt::format("reduce/field_cumulants/{}", order); }

/// Calls visit(part, rest, number of ways) for each split without a leaf whose part holds the first operator.
template <class Visitor>
class LeaflessSplits {
 public:
  LeaflessSplits(const Diagram& diagram, Visitor visit)
      : whole_(diagram.in_closing_order()), closes_(whole_.closes()), degrees_(whole_.degrees()), visit_(visit) {
    choose(0, 1);
  }

 private:
  void choose(int index, int ways) {
    if (index == whole_.size) return finish(ways);
    const Line line = whole_.lines[index];
    const int fixed = index == 0 ? 1 : 0;
    for (int count = fixed; count <= line.count; ++count) {
      chosen_[index] = count;
      taken_[line.from] += count;
      taken_[line.to] += count;
      bool leaf = false;
      for (const int vertex : Members(closes_[index])) {
        leaf = leaf || taken_[vertex] == 1 || degrees_[vertex] - taken_[vertex] == 1;
      }
      if (!leaf) choose(index + 1, ways * binomials[line.count - fixed][count - fixed]);
      taken_[line.from] -= count;
      taken_[line.to] -= count;
    }
  }

  void finish(int ways) {
    Diagram part = whole_;
    Diagram rest = whole_;
    part.size = rest.size = 0;
    for (int index = 0; index < whole_.size; ++index) {
      Line line = whole_.lines[index];
      const int left = line.count - chosen_[index];
      if ((line.count = chosen_[index]) != 0) part.lines[part.size++] = line;
      if ((line.count = left) != 0) rest.lines[rest.size++] = line;
    }
    if (rest.size != 0) visit_(part, rest, ways);
  }

  Diagram whole_;
  std::array<VertexSet, max_edges + 1> closes_;
  PerVertex<std::uint8_t> degrees_;
  PerVertex<int> taken_{};
  std::array<std::uint8_t, max_edges + 1> chosen_{};
  Visitor visit_;
};

using Components = boost::container::small_vector<VertexSet, max_vertices>;

Components components_of(const Diagram& diagram) {
  Components components;
  for (const Line line : diagram) {
    VertexSet joined = line.ends();
    for (std::size_t i = components.size(); i-- > 0;) {
      if ((components[i] & line.ends()) == 0) continue;
      joined |= components[i];
      components[i] = components.back();
      components.pop_back();
    }
    components.push_back(joined);
  }
  return components;
}

}  // namespace

void DiagramCumulants::require(const DiagramList& diagrams) {
  const int order = diagrams.order;
  while (std::ssize(tables_) <= order)
    tables_.push_back(&runner_.table(cumulants_table(static_cast<int>(tables_.size()))));
  const auto find_missing = [&](std::size_t item, Table& rows) {
    diagrams.visit(item, [&](const Diagram& diagram) {
      const DiagramKey key(diagram);
      if (!tables_[order]->contains(key.bytes())) rows.insert(key.bytes());
    });
  };
  const std::string scratch = "reduce/missing/field/" + diagrams.name;
  runner_.run({Stage::reduce, order, scratch, Merge::collect, diagrams.items, each_item(find_missing)});

  const Table& missing = runner_.table(scratch);
  if (!missing.empty()) {
    moments_.require({order, diagrams.name, missing.size(), [&](std::size_t item, const DiagramVisitor& visit) {
                        visit(Diagram::from_key(missing[item].key));
                      }});
  }
  std::vector<std::string_view> keys;
  for (std::size_t row = 0; row < missing.size(); ++row) {
    if (!tables_[order]->contains(missing[row].key)) keys.push_back(missing[row].key);
  }
  const auto reduce = [&](std::size_t item, Table& rows) {
    rows.insert(keys[item], compute_row(Diagram::from_key(keys[item])));
  };
  if (!keys.empty())
    runner_.run({Stage::reduce, order, cumulants_table(order), Merge::fill, keys.size(), each_item(reduce)});
  runner_.discard(scratch);
}

/// cumulant -= ways * K(part) * the product of M over the components of the rest
void DiagramCumulants::subtract(TanhPolynomial& cumulant, const Diagram& part, const Diagram& rest, int ways) const {
  const Components connected = components_of(part);
  if (connected.size() != 1 || !part.may_have_weight()) return;
  const Scale& scale = moments_.scale();
  Integer factor = -ways;
  int order = part.order() - 1;
  TanhPolynomial product;
  for (const VertexSet vertices : components_of(rest)) {
    const Diagram component = rest.part_on(vertices);
    if (!component.may_have_weight()) return;
    TanhPolynomial moment = look_up(component, Column::moment, factor);
    if (moment.is_zero()) return;
    product = product.is_zero() ? std::move(moment) : product * moment;
    factor = factor * scale.join(order, component.order() - 1);
    order += component.order() - 1;
  }
  const TanhPolynomial term = product * look_up(part.part_on(connected.front()), Column::cumulant, factor);
  cumulant.add(term, factor * scale.ratio(part.order() + rest.order() - 1, order));
}

std::string DiagramCumulants::compute_row(const Diagram& diagram) const {
  const TanhPolynomial moment = moments_(diagram);
  TanhPolynomial cumulant = moment;
  const LeaflessSplits splits(
      diagram, [&](const Diagram& part, const Diagram& rest, int ways) { subtract(cumulant, part, rest, ways); });
  std::string row;
  cumulant.append_to(row);
  moment.append_to(row);
  return row;
}

TanhPolynomial DiagramCumulants::look_up(const Diagram& diagram, Column column, Integer& factor) const {
  const DiagramKey key(diagram);
  std::string_view row = stored_row(*tables_[diagram.order()], key.bytes());
  if (key.sign() < 0) factor = factor * -1;
  if (column == Column::moment) TanhPolynomial::take_from(row);
  return TanhPolynomial::take_from(row);
}

TanhPolynomial DiagramCumulants::operator()(std::string_view key, int order) const {
  std::string_view row = stored_row(*tables_[order], key);
  return TanhPolynomial::take_from(row);
}

}  // namespace lcse::field
