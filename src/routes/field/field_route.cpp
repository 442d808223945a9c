#include "routes/field/field_route.hpp"

#include <algorithm>

#include "routes/field/centred_traces.hpp"
#include "routes/field/diagram_sums.hpp"
#include "routes/field/mean_field.hpp"

namespace lcse {
namespace {

class FieldRoute : public Route {
 public:
  FieldRoute(Workspace& workspace, int top_order, Series& series)
      : work_(workspace), top_order_(top_order), series_(series) {
    series.variables = terms_.variables.list();
  }

  void advance(int order) override {
    if (order > top_order_) return;
    // The longest diagram is a path with both end edges doubled.
    const int radius = (order + 1) / 2;
    const Neighbourhood lattice(work_.adjacency, work_.symmetry, radius, std::max(radius, order - 2));
    const Embedder embedder(lattice);
    census_.advance([&](const Multigraph& skeleton) { return embedder.fits(skeleton); });
    const field::DiagramSums sums(embedder, terms_, census_.skeletons(), order);
    const int traced = largest_traced(order);
    cumulants_.require(sums.diagrams(traced));
    by_order_.push_back(sums.sum(work_.runner, cumulants_, {work_.runner, census_, traced}));
    if (order == 1) add_terms(by_order_.back(), terms_.constant);
    series_.terms.merge(terms_.variables.reduced(field::with_mean_field(by_order_, terms_)));
    series_.order = order;
  }

 private:
  /// The diagrams with many loops are left to traces, as in routes/one_coupling/split.hpp.
  [[nodiscard]] int largest_traced(int order) const {
    if (!field::can_be_traced(terms_, top_order_)) return 0;
    const int quickest_loops = top_order_ / 3;  // as measured
    return traced_vertices(order, top_order_, work_.tracing.most_loops.value_or(quickest_loops));
  }

  Workspace& work_;
  int top_order_;
  Series& series_;
  field::LineTerms terms_{work_.model, work_.adjacency, work_.symmetry};
  Census census_{work_.runner, Closure::leafless};
  field::DiagramCumulants cumulants_{work_.runner};
  std::vector<Polynomial> by_order_;  // the sums over diagrams, in the shifted field
};

}  // namespace

std::unique_ptr<Route> field_route(Workspace& workspace, int order, Results& results) {
  return std::make_unique<FieldRoute>(workspace, order, results.field.emplace());
}

}  // namespace lcse
