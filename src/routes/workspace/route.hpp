// A route is one way from graphs to finished series. Routes share their graphs and weights through a Workspace.
#pragma once

#include <memory>
#include <vector>

#include "embed/sum_steps.hpp"
#include "model/results.hpp"
#include "routes/one_coupling/split.hpp"

namespace lcse {

/// What the routes of one job have in common. Each part works only when a route asks for it.
class Workspace {
 public:
  Workspace(const Model& of_model, const Orders& wanted, Runner& on_runner, Cutting rule);

  /// Moves on to the next order, and finds its bridgeless skeletons that fit the lattice.
  void advance_closed(int order);
  /// Embeds the bridgeless graphs of that order.
  [[nodiscard]] const Embedder& closed_embedder() const { return *embedder_; }
  /// Computes the cumulants of the bridgeless multigraphs of that order with more vertices than `above`.
  void require_closed_cumulants(int above = 0);
  /// S(S+1) / 3, which is <Sz Sz> of a free spin.
  [[nodiscard]] Polynomial free_spin() const;

  const Model& model;
  Runner& runner;
  Cutting cutting;
  Tracing tracing;
  Adjacency adjacency;
  Symmetry symmetry;
  Scale scale;
  TermConverter converter{model, adjacency};
  Census closed{runner, Closure::closed};
  Moments moments{runner, scale};
  Cumulants cumulants{runner, scale, moments};

 private:
  int order_ = 0;
  std::string cumulants_list_;  // the last that was required
  std::unique_ptr<Neighbourhood> near_;
  std::unique_ptr<Embedder> embedder_;
};

/// A route is made with the results, and puts the terms of order 0 of its series there.
class Route {
 public:
  virtual ~Route() = default;
  /// Adds the terms of the next order to those of its series that want it.
  virtual void advance(int order) = 0;
};

/// The routes that give these series, in the sequence in which they take each order.
std::vector<std::unique_ptr<Route>> plan_routes(Workspace& workspace, const Orders& orders, Results& results);

/// A lattice sum of order n, divided by n! and the rest of its denominator.
Rational value_of_sum(const Integer& sum, int order, const Integer& denominator);

}  // namespace lcse
