// The search over all couplings and both signs: for the lowest temperature to fit, and for the distinct minima.
#pragma once

#include "fit/interchange.hpp"
#include "fit/objective.hpp"

namespace lcse {

class Search {
 public:
  /// `starts` is the number of descents in each round; by default it grows with the number of free couplings.
  Search(const Objective& objective, std::optional<int> starts, int threads);

  /// The temperature above which the approximants agree within `tolerance`, at the couplings that best describe the
  /// samples above it. `scatter` is that of the data.
  double lowest_temperature(SampleView samples, double tolerance, double scatter);

  /// The distinct minima, best first.
  std::vector<Solution> minima(SampleView samples);

  /// The same, from the candidates of the last search alone.
  [[nodiscard]] std::vector<Solution> refined_minima(SampleView samples) const;

  [[nodiscard]] const Interchanges& interchanges() const { return interchanges_; }

 private:
  [[nodiscard]] Objective objective_on(SampleView samples, Screening screening) const;
  [[nodiscard]] std::vector<Couplings> starts(Range energies) const;
  [[nodiscard]] std::vector<Solution> descend_from(const std::vector<Couplings>& starts, const Objective& objective,
                                                   std::size_t keep) const;

  Objective objective_;
  Interchanges interchanges_;
  int start_count_;
  int threads_;
  std::vector<Couplings> known_;
};

}  // namespace lcse
