// The stages by which a fit settles its range, its backgrounds and its minima.
#pragma once

#include "fit/noise.hpp"
#include "fit/offered.hpp"
#include "fit/search.hpp"

namespace lcse {

class Stages {
 public:
  Stages(const Problem& problem, const FitSettings& settings);

  /// Finds the couplings and the range together, with every background allowed.
  void find_range();
  /// Stops each sweep above a trend in its residuals.
  void stop_above_trends();
  /// Goes over to the theories that reach T = 0, and takes in the colder samples.
  void reach_ground_state();
  /// Stops each sweep above this transition. Returns whether that changes the range.
  bool stay_above(Estimate ordering_temperature);
  /// Keeps the backgrounds that the data need, and searches again with those alone.
  void choose_backgrounds();
  /// The distinct minima, best first, with each curve weighted by its own noise.
  std::vector<Solution> finish();

  [[nodiscard]] const Offer& offer() const { return offer_; }
  [[nodiscard]] const Objective& objective() const { return objective_; }
  [[nodiscard]] const Discord& discord() const { return discord_; }
  [[nodiscard]] const Interchanges& interchanges() const { return search_.interchanges(); }

 private:
  /// The offered samples with the present backgrounds and noise.
  [[nodiscard]] Objective offered() const;
  [[nodiscard]] const Couplings& best() const { return candidates_.front().parameters; }
  [[nodiscard]] std::vector<Couplings> leading_candidates() const;
  [[nodiscard]] bool cold_points_hold() const;
  void search_with_range();
  void start_from(const Couplings& parameters);
  void follow_range();
  void refine();
  void weigh_curves();

  int threads_;
  Offer offer_;
  Objective objective_;
  Search search_;
  std::vector<Solution> candidates_;
  Discord discord_;
};

}  // namespace lcse
