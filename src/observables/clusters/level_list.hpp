// The energy levels of each molecule, or of each kind of ion alone.
#pragma once

#include <string>
#include <vector>

#include "model/results.hpp"
#include "observables/common/question.hpp"

namespace lcse {

/// States of one energy.
struct EnergyLevel {
  double energy = 0;  ///< above the lowest
  int degeneracy = 0;
  /// Along the field. For several states it is the root mean square of the moments into which a weak field splits
  /// them, so a doublet has g / 2.
  double moment = 0;
};

struct LevelList {
  std::string of;  ///< the name of a site, or "molecule"
  std::vector<EnergyLevel> multiplets;
};

/// Molecules are listed if the results hold them whole. `field` is as in Conditions.
std::vector<LevelList> level_lists(const Results& results, const Couplings& couplings, double field,
                                   const std::array<double, 3>& direction, int threads);

}  // namespace lcse
