// Permutations of the couplings that leave a series unchanged, such as J1 and J2 of an alternating chain.
#pragma once

#include "fit/constraints.hpp"

namespace lcse {

class Interchanges {
 public:
  Interchanges(const NumericSeries& series, std::size_t couplings);

  /// Of all the couplings that give the same curve and that the constraints allow, those with the strongest first.
  [[nodiscard]] Couplings standard_form(Couplings couplings, const Constraints& constraints) const;
  /// Other allowed couplings that give the same curve: up to `limit` of them.
  [[nodiscard]] std::vector<Couplings> images(const Couplings& couplings, const Constraints& constraints,
                                              std::size_t limit) const;

 private:
  /// For each coupling, one permutation for each later one that can take its place while the earlier ones stay.
  std::vector<std::vector<std::vector<int>>> by_place_;
};

}  // namespace lcse
