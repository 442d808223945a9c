// The search over all couplings and both signs: for those that explain most of the data, and for the distinct minima.
#pragma once

#include "fit/interchange.hpp"

namespace lcse {

class Search {
 public:
  /// `starts` is the number of descents in each round; by default it grows with the number of free couplings.
  Search(const Objective& offered, std::optional<int> starts, int threads);

  /// The parameters that best describe the samples for which they can be trusted.
  Couplings best_in_own_range(const Objective& offered);

  /// The same for a theory too slow for random starts: from the best so far, and from those scaled far above the data.
  Couplings best_from_known(const Objective& offered);

  /// Looks everywhere for more candidates, on a fixed range.
  void explore(const Objective& objective);

  /// Couplings far weaker than those of `best` that fit its samples better, if there are such. They become the
  /// candidate.
  std::optional<Couplings> weaker_rival(const Objective& objective, const Solution& best);

  /// Where the candidates descend to, best first.
  std::vector<Solution> refine(const Objective& objective);

  /// Those of the refined candidates that lie in valleys of their own.
  [[nodiscard]] std::vector<Solution> distinct_minima(const Objective& objective,
                                                      const std::vector<Solution>& candidates) const;

  [[nodiscard]] const Interchanges& interchanges() const { return interchanges_; }

 private:
  [[nodiscard]] std::vector<Couplings> starts(const Objective& coarse, Range energies) const;
  [[nodiscard]] std::vector<Solution> descend_from(const std::vector<Couplings>& starts,
                                                   const Objective& objective) const;
  void keep(const std::vector<Solution>& candidates, const Objective& objective);

  Interchanges interchanges_;
  std::optional<int> start_count_;
  int threads_;
  std::vector<Couplings> known_;
};

}  // namespace lcse
