#include "routes/workspace/route.hpp"

#include <fmt/format.h>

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
  const std::string name = fmt::format("on_skeletons/{}/above{}", order_, above);
  if (std::exchange(cumulants_list_, name) == name) return;
  // Few of the multigraphs differ once they are contracted, so a table of them all would be far larger than that of K.
  const auto list = [&](std::size_t item, const GraphVisitor& visit) {
    const Multigraph skeleton = Multigraph::from_key(closed.skeletons()[item]);
    if (skeleton.vertices > above) for_each_multigraph(least_multigraph(skeleton), order_, visit);
  };
  cumulants.require({name, order_, closed.skeletons().size(), list});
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
