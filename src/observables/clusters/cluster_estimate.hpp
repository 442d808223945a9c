// From the partial sums over clusters to one value with its error.
#pragma once

#include <memory>

#include "observables/clusters/cluster_solver.hpp"
#include "observables/common/method.hpp"

namespace lcse {

/// An Evaluator. Its errors come from the acceleration of the sums, from loops of the lattice that no cluster holds
/// yet, from levels that are dropped, and from the grid of directions.
class ClusterEstimate {
 public:
  ClusterEstimate(std::shared_ptr<ClusterSolver> solver, const Question& question, Effort effort);

  Predicted operator()(const Conditions& point);

 private:
  [[nodiscard]] Predicted from_sums(const PartialSums& sums, double temperature) const;
  [[nodiscard]] double missing_loops(const PartialSums& sums, const SumSequence& sequence) const;
  Predicted on_grid(int level, double temperature, double field);
  Predicted over_directions(double temperature, double field);
  double worst_error_above(double temperature, double field);
  const std::vector<GridDirection>& grid(int level);

  std::shared_ptr<ClusterSolver> solver_;
  Thermal quantity_;
  bool in_field_;
  Effort effort_;
  DirectionGrids grids_;
  std::map<int, std::vector<GridDirection>> known_grids_;
  double loop_share_ = 0;  // the square of the weakest bond that a loop needs, over the sum of all squares per site
  double hot_ = 0;         // a temperature at which the sums surely converge
  double largest_moment_ = 0;
  std::map<double, Vector> worst_errors_;  // by field: the largest relative error so far, from `hot_` down
};

}  // namespace lcse
