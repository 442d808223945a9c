// Changes of the couplings that leave every curve as it is: exchanging J1 and J2 of an alternating chain, or reversing
// a Dzyaloshinskii-Moriya vector.
#pragma once

#include "fit/likelihood/objective.hpp"

namespace lcse {

class Interchanges {
 public:
  explicit Interchanges(const Objective& objective);

  /// Of all the couplings that give the same curves and that the constraints allow, those with the strongest first,
  /// and positive where the sign makes no difference.
  [[nodiscard]] Couplings standard_form(Couplings parameters, const Constraints& constraints) const;
  /// Other allowed couplings that give the same curves: up to `limit` of them.
  [[nodiscard]] std::vector<Couplings> images(const Couplings& parameters, const Constraints& constraints,
                                              std::size_t limit) const;

 private:
  /// For each coupling, one permutation for each later one that can take its place while the earlier ones stay.
  std::vector<std::vector<std::vector<int>>> by_place_;
  std::vector<std::size_t> signless_;
};

}  // namespace lcse
