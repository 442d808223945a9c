// The search for all good minima: short descents from many random starts, and then a full fit from the best ends.
#pragma once

#include "fit/search/interchange.hpp"

namespace lcse {

/// A minimum, with the range, the errors and the terms that suit it.
struct Candidate {
  Objective objective;
  Solution solution;
  double score = infinity;
};

class Search {
 public:
  /// `starts` is the number of descents; by default it grows with the number of free couplings.
  Search(const Objective& offered, std::optional<int> starts, int threads);

  /// Looks over all couplings and both signs. The result is best first, and never empty.
  [[nodiscard]] std::vector<Candidate> explore(const Objective& offered) const;
  /// Settles each candidate together with its range, errors and terms. The result is best first, and never empty.
  /// Throws FitError if the forward model fails for all.
  [[nodiscard]] std::vector<Candidate> refine(const Objective& offered, std::vector<Candidate> candidates) const;

  [[nodiscard]] const Interchanges& interchanges() const { return interchanges_; }

 private:
  [[nodiscard]] std::vector<Candidate> descend_all(const Objective& coarse, std::vector<Candidate> candidates) const;
  [[nodiscard]] std::vector<Candidate> distinct(std::vector<Candidate> candidates) const;

  Interchanges interchanges_;
  std::optional<int> starts_;
  int threads_;
};

}  // namespace lcse
