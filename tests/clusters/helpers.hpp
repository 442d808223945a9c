// What the tests of clusters share.
#pragma once

#include "core/memory_runner.hpp"
#include "lattice/files.hpp"
#include "observables/forward_model.hpp"

namespace lcse::test {

inline Results with_clusters(const Model& model, int sites, Orders series = {}) {
  series.clusters = sites;
  return expand_in_memory(model, series);
}

/// One quantity of one magnet, as `lcse eval` gets it.
class ClusterCurve {
 public:
  ClusterCurve(const Results& results, const Couplings& couplings, Quantity quantity,
               const FieldAxes& axes = {{0, 0, 1}})
      : model_(results, {quantity, axes, true}), value_at_(model_.at({couplings}, {})) {}

  Predicted operator()(double temperature, double field = 0) const { return value_at_({temperature, field}); }

 private:
  ForwardModel model_;
  Evaluator value_at_;
};

}  // namespace lcse::test
