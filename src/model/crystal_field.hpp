// The crystal field that a site's symmetry allows, in the local axes that papers use.
#pragma once

#include "model/allowed_matrices.hpp"

namespace lcse {

struct AllowedCrystalField {
  /// In the model's axes, on the first of the sites. Name i is the factor of crystal_field_operators()[i] in the local
  /// axes, and stands for any others that symmetry ties to it, as B40 does for B44 = 5 B40 on a cubic site.
  StevensTerms terms;
  /// The directions of the local x and z.
  std::array<int, 3> x;
  std::array<int, 3> z;
};

/// With the ranks from `lowest` to `highest`. The local axes are the model's, unless the main axis of the site lies
/// along x, y or a body diagonal. That happens in cubic crystals, as for the four sites of the pyrochlore lattice.
AllowedCrystalField allowed_crystal_field(const EquivalentTerms& sites, int lowest, int highest);

}  // namespace lcse
