#include "expansion/route.hpp"

#include <utility>

#include "algebra/combinatorics.hpp"

namespace lcse {

Workspace::Workspace(const Model& of_model, const Orders& wanted, Runner& on_runner, Cutting rule)
    : model(of_model),
      runner(on_runner),
      cutting(rule),
      adjacency(model.lattice),
      symmetry(adjacency),
      scale(model.spin, highest_order(wanted) + (wanted.structure_factor == highest_order(wanted) ? 1 : 0),
            sum_bound(adjacency, highest_order(wanted))) {}

void Workspace::advance_closed(int order) {
  while (order_ < order) {
    const int radius = (++order_ + 1) / 2;
    if (!near_ || near_->radius() != radius) {
      near_ = std::make_unique<Neighbourhood>(adjacency, symmetry, radius, radius);
    }
    embedder_ = std::make_unique<Embedder>(*near_);
    closed.advance([&](const Multigraph& skeleton) { return embedder_->fits(skeleton); });
  }
}

void Workspace::require_closed_cumulants(int above) {
  const MultigraphList wanted = closed.multigraphs(above);
  if (std::exchange(cumulants_list_, wanted.name) == wanted.name) return;
  const Table& graphs = wanted.graphs;
  const auto list = [&](std::size_t item, const GraphVisitor& visit) { visit(Multigraph::from_key(graphs[item].key)); };
  cumulants.require({"cumulants/" + wanted.name, order_, graphs.size(), list});
}

Polynomial Workspace::free_spin() const {
  Polynomial terms;
  converter.add(terms, Term{}, Rational(1, 3), true);
  return terms;
}

Rational value_of_sum(const Integer& sum, int order, const Integer& denominator) {
  Rational value(sum.to_mpz(), (denominator * factorials[order]).to_mpz());
  value.canonicalize();
  return value;
}

}  // namespace lcse
