// Which backgrounds a fit needs, and what it costs not to be sure.
//
// Each alternative is fitted and scored by -2 ln(evidence): its chi-squared, plus for each of its terms the log of how
// far the data narrow that term down from what was plausible (Occam's factor). A term that the data rule out is then
// heavily penalised, and one that they cannot see is not at all, so it stays in the errors.
#pragma once

#include "fit/objective.hpp"

namespace lcse {

struct ScoredFit {
  Objective objective;
  Solution solution;
  double score = infinity;
};

/// For each choice, the plainest alternative that no other beats clearly, from any of the starts.
Selection choose_terms(const Objective& objective, const std::vector<Couplings>& starts, int threads);

/// The fits with each alternative of one choice, from the best of the starts.
std::vector<ScoredFit> score_alternatives(const Objective& objective, std::size_t choice,
                                          const std::vector<Couplings>& starts, int threads);

/// The covariance that the alternatives which were not chosen add, in proportion to their probability.
struct Doubts {
  Vectors of_chi;  ///< from a constant and a tail
  Vectors of_others;
  double best_gain = 0;  ///< how much lower the best score is than the chosen one
};

/// `own` is the solution's covariance from the data.
Doubts doubts_from_alternatives(const Objective& objective, const Solution& solution, const Vectors& own,
                                double variance);

}  // namespace lcse
